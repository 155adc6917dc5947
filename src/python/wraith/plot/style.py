"""What all figures share."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
import xarray
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wraith.run import Array

INERTIAL = Fraction(-5, 3)
SYMBOLS = {"th": r"\theta", "pr": "p", "ph": r"\phi", "temperature": "T"}


def symbol(name: str) -> str:
    """A field's name as mathematics."""
    if name in SYMBOLS:
        return f"${SYMBOLS[name]}$"
    if len(name) == 2 and name[1] in "xyz":
        letter = r"\omega" if name[0] == "w" else name[0]
        return f"${letter}_{name[1]}$"
    return name


def label_of(values: xarray.DataArray) -> str:
    """Its symbol, or the formula that a record's field stands for."""
    name = str(values.name)
    if not name.startswith("field_"):
        return symbol(name)
    return str(values.attrs["long_name"]).rsplit(" of ", 1)[-1]


def panels(count: int, columns: int = 3) -> tuple[Figure, list[Axes]]:
    columns = min(2 if count == 4 else columns, count)
    rows = -(-count // columns)
    figure = Figure(figsize=(4.2 * columns, 3.2 * rows), layout="constrained")
    axes = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    for each in axes:
        each.grid(alpha=0.25)
    return figure, axes


def spread(count: int, most: int) -> list[int]:
    """At most so many indices, from the first to the last."""
    return sorted({round(index) for index in np.linspace(0, count - 1, most)})


def add_slope(panel: Axes, k: Array, values: Array, power: Fraction = INERTIAL) -> None:
    """A power of k to compare with, a little above a spectrum."""
    if len(k) < 4:
        return
    ends = np.array([k[1], k[-1] / 1.5])
    height = 2 * np.max((values / k ** float(power))[1 : max(2, len(k) // 2)])
    panel.plot(ends, height * ends ** float(power), ":", color="grey", label=f"$k^{{{power}}}$")
