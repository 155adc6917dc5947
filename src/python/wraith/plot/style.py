"""What all figures share."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.figure import Figure

SYMBOLS = {"th": r"\theta", "pr": "p", "ph": r"\phi", "temperature": "T"}


def symbol(name: str) -> str:
    """A field's name as mathematics."""
    if name in SYMBOLS:
        return f"${SYMBOLS[name]}$"
    if len(name) == 2 and name[1] in "xyz":
        letter = r"\omega" if name[0] == "w" else name[0]
        return f"${letter}_{name[1]}$"
    return name


def panels(count: int, columns: int = 3) -> tuple[Figure, list[Axes]]:
    columns = min(2 if count == 4 else columns, count)
    rows = -(-count // columns)
    figure = Figure(figsize=(4.2 * columns, 3.2 * rows), layout="constrained")
    axes = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    for each in axes:
        each.grid(alpha=0.25)
    return figure, axes
