"""Global quantities against time."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from wraith_plot.run import Run, read_table
from wraith_plot.style import panels

PLAIN = {"balance": ["v^2", r"\omega^2", r"v \cdot f"], "helicity": [r"v \cdot \omega"]}
MAGNETIC = {
    "energy": ["v^2", "b^2"],
    "balance": ["v^2 + b^2", r"\omega^2", "j^2"],
    "helicity": [r"v \cdot \omega", r"a \cdot b"],
    "cross": [r"v \cdot b"],
}
OTHERS = {"scalar": [r"\theta^2", r"(\nabla\theta)^2"], "flowrate": ["f_x"]}


def draw_series(run: Run) -> Figure | None:
    is_magnetic = (run.text_folder / "energy.txt").exists()
    curves = []
    for name, labels in {**(MAGNETIC if is_magnetic else PLAIN), **OTHERS}.items():
        path = run.text_folder / f"{name}.txt"
        if path.exists() and (table := read_table(path)).size:
            columns = zip(table.T[1:], labels, strict=False)
            curves += [(table[:, 0], values, label) for values, label in columns]
    largest = max((np.abs(values).max() for _, values, _ in curves), default=0)
    curves = [curve for curve in curves if np.abs(curve[1]).max() > 1e-12 * largest]
    if not curves:
        return None
    figure, axes = panels(len(curves))
    for panel, (times, values, label) in zip(axes, curves, strict=True):
        panel.plot(times, values)
        panel.set(xlabel="$t$", ylabel=rf"$\langle {label} \rangle$")
    return figure
