"""Global quantities against time."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from wraith.plot.style import panels
from wraith.run import Run, read_table

PLAIN = {"balance": ["v^2", r"\omega^2", r"v \cdot f"], "helicity": [r"v \cdot \omega"]}
MAGNETIC = {
    "energy": ["v^2", "b^2"],
    "balance": ["v^2 + b^2", r"\omega^2", "j^2"],
    "helicity": [r"v \cdot \omega", r"a \cdot b"],
    "cross": [r"v \cdot b"],
}
QUANTUM = {
    "balance": ["|z|^2", r"2\alpha^2 |\nabla z|^2", r"\alpha\beta (|z|^2 - \rho_0)^2"],
    "momentum": ["p_x", "p_y", "p_z"],
    "helicity": [r"u_\parallel \cdot \omega"],
}
SHALLOW = {"balance": PLAIN["balance"], "energy": ["h v^2", r"g \theta^2"]}
SURFACE = {"balance": [r"k \psi^2", "v^2"]}
OTHERS = {
    "scalar": [r"\theta^2", r"(\nabla\theta)^2"],
    "scalar_th": [r"\theta^2", r"(\nabla\theta)^2"],
    "flowrate": ["f_x"],
    "compr_energy": [r"\rho v^2", "2e"],
    "compi_massenergy": [r"\rho", r"\rho v^2", "e"],
}


def columns_of(run: Run) -> dict[str, list[str]]:
    """Which solver wrote the files shows in those that it alone writes."""

    def has(name: str) -> bool:
        return (run.text_folder / f"{name}.txt").exists()

    for name, columns in (("momentum", QUANTUM), ("swbalance", SHALLOW), ("energy", MAGNETIC)):
        if has(name):
            return columns
    return SURFACE if has("maximum") and run.is_planar() else PLAIN


def further_columns(run: Run) -> dict[str, list[str]]:
    """Those of the unknowns whose names end the names of their files."""
    columns = {}
    for stem, slope in (("scalar", r"\nabla"), ("balance", r"\nabla \times")):
        for path in sorted(run.text_folder.glob(f"{stem}_*.txt")):
            name = path.stem.partition("_")[2].replace("_", r"\_")
            if not path.stem.endswith("diagnostic"):
                columns[path.stem] = [f"{name}^2", f"({slope} {name})^2"]
    return columns


def draw_series(run: Run) -> Figure | None:
    curves = []
    for name, labels in {**columns_of(run), **further_columns(run), **OTHERS}.items():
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
