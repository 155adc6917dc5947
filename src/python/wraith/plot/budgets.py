"""The budgets of statistics.nc, and the history of the Nusselt number."""

from __future__ import annotations

from pathlib import Path

import xarray
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wraith.plot.profiles import from_the_wall, is_channel, read_reference, wall_scales
from wraith.plot.style import symbol
from wraith.run import Array


def _terms(statistics: xarray.Dataset, budget: str) -> dict[str, Array]:
    names = [str(name) for name in statistics if str(name).startswith(f"{budget}_")]
    return {name: statistics[name].values for name in names}


def _draw_terms(panel: Axes, height: Array, terms: dict[str, Array], budget: str) -> None:
    for name, values in terms.items():
        panel.plot(height, values, label=name[len(budget) + 1 :].replace("_", " "))
    panel.plot(height, sum(terms.values()), ":", color="grey", label="sum")
    panel.grid(alpha=0.25)


def draw_budgets(statistics: xarray.Dataset, references: list[Path]) -> Figure | None:
    """Of the turbulent energy, in wall units for a channel, and of each scalar's variance."""
    if "k_dissipation" not in statistics:
        return None
    ending = "_variance_dissipation"
    scalars = [str(name)[: -len(ending)] for name in statistics if str(name).endswith(ending)]
    scalars = [name for name in scalars if f"{name}_mean" in statistics]
    figure = Figure(figsize=(6.4 * (1 + len(scalars)), 4.2), layout="constrained")
    energy, *others = figure.subplots(1, 1 + len(scalars), squeeze=False)[0]
    terms = _terms(statistics, "k")
    if is_channel(statistics):
        height, friction = wall_scales(statistics)
        unit = friction**4 / float(statistics.viscosity)
        _draw_terms(
            energy,
            height,
            {name: from_the_wall(statistics, values) / unit for name, values in terms.items()},
            "k",
        )
        for reference in map(read_reference, references):
            for name in sorted(reference.keys() & terms.keys()):
                label = "reference" if name == "k_production" else None
                energy.plot(reference["z"], reference[name], "k--", lw=0.8, label=label)
        energy.set(
            xlabel="$z^+$", ylabel=r"gain of $k$ / $(u_\tau^4/\nu)$", xlim=(0, min(height[-1], 100))
        )
    else:
        _draw_terms(energy, statistics.z.values, terms, "k")
        energy.set(xlabel="$z$", ylabel="gain of $k$")
    for panel, name in zip(others, scalars, strict=True):
        _draw_terms(
            panel, statistics.z.values, _terms(statistics, f"{name}_variance"), f"{name}_variance"
        )
        panel.set(xlabel="$z$", ylabel=f"gain of the variance of {symbol(name)}")
    for panel in (energy, *others):
        panel.legend(fontsize="small")
    return figure


def draw_nusselt(statistics: xarray.Dataset) -> Figure | None:
    if "history_nusselt_wall" not in statistics:
        return None
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    panel = figure.add_subplot(xlabel="$t$", ylabel="Nu")
    for way in ("flux", "dissipation", "wall"):
        error = statistics.get(f"standard_error_of_nusselt_{way}")
        mean = f"{float(statistics[f'nusselt_{way}']):.4g}" + (
            "" if error is None else f" ± {float(error):.2g}"
        )
        panel.plot(
            statistics.history_time,
            statistics[f"history_nusselt_{way}"],
            lw=1,
            label=f"from the {way}: {mean}",
        )
    panel.grid(alpha=0.25)
    panel.legend()
    return figure
