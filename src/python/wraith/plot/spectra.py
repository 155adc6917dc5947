"""Spectra and correlations: GHOST's by shells, and those of statistics.nc at chosen heights."""

from __future__ import annotations

import numpy as np
import xarray
from matplotlib.figure import Figure

from wraith.plot.style import panels, symbol
from wraith.run import Run, read_table

SHELL_FILES = {
    "kspectrum": "kinetic",
    "kaspectrum": "filtered kinetic",
    "psspectrum": "in-plane kinetic",
    "mspectrum": "magnetic",
    "maspectrum": "filtered magnetic",
    "azspectrum": "in-plane magnetic",
    "sspectrum": "scalar",
    "sspectrum_th": "scalar",
    "rhospectrum": "density",
    "kincspectrum": "incompressible kinetic",
    "kcomspectrum": "compressible kinetic",
    "intspectrum": "internal",
}
MOST_CURVES = 5


def draw_shell_spectra(run: Run) -> Figure | None:
    further = {path.name.split(".")[0] for path in run.text_folder.glob("[ks]spectrum_*.txt")}
    labels = {**{name: name.partition("_")[2] for name in sorted(further)}, **SHELL_FILES}
    found = {name: sorted(run.text_folder.glob(f"{name}.*.txt")) for name in labels}
    found = {name: paths for name, paths in found.items() if paths}
    if not found:
        return None
    figure, axes = panels(len(found))
    for panel, (name, paths) in zip(axes, found.items(), strict=True):
        chosen = np.unique(np.linspace(0, len(paths) - 1, MOST_CURVES).round().astype(int))
        for path in (paths[i] for i in chosen):
            columns = read_table(path).T
            # The 2D code writes no wavenumbers.
            k = columns[0] if len(columns) > 1 else 1.0 + np.arange(columns.size)
            energy = columns[min(1, len(columns) - 1)]
            live = (energy > 1e-14 * energy.max()) & (k > 0)
            number = int(path.name.split(".")[1])
            time = run.time_of("spectra", number)
            label = f"number {number}" if time is None else f"$t = {time:.4g}$"
            panel.loglog(k[live], energy[live], marker=".", label=label)
        panel.set(xlabel="$k$", ylabel=f"{labels[name]} spectrum")
        panel.legend()
    return figure


def draw_by_height(statistics: xarray.Dataset, kind: str) -> Figure:
    """`kind` is "spectrum" or "correlation". The heights are near a wall and in the middle."""
    axes_with_points = [axis for axis in "xy" if statistics.sizes[f"k{axis}"] > 1]
    planes = statistics.sizes["z"]
    cuts = [
        (plane, axis) for plane in (max(planes // 20, 1), planes // 2) for axis in axes_with_points
    ]
    figure, axes = panels(len(cuts))
    is_spectrum = kind == "spectrum"
    for panel, (plane, axis) in zip(axes, cuts, strict=True):
        for name in ("vx", "vy", "vz", "th"):
            key = f"{name}_spectrum_k{axis}" if is_spectrum else f"{name}_correlation_{axis}"
            if key in statistics and statistics[f"{name}_rms"][plane] > 0:
                curve = statistics[key][plane, int(is_spectrum) :]
                panel.plot(curve[curve.dims[0]], curve, label=symbol(name))
        if is_spectrum and panel.lines:
            top = max(np.max(np.asarray(line.get_ydata())) for line in panel.lines)
            panel.set(xscale="log", yscale="log")
            panel.set_ylim(max(panel.get_ylim()[0], 1e-14 * top), 3 * top)
        panel.set(xlabel=f"${'k' if is_spectrum else 'r'}_{axis}$", ylabel=kind)
        panel.set_title(f"$z = {float(statistics.z[plane]):.3g}$")
        if panel.lines:
            panel.legend()
    return figure
