"""Spectra and correlations: GHOST's by shells, and those of statistics.nc at chosen heights."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
import xarray
from matplotlib.figure import Figure

from wraith.plot.style import INERTIAL, add_slope, panels, spread, symbol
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
KOLMOGOROV_CONSTANT = 1.5


def draw_shell_spectra(run: Run) -> Figure | None:
    further = {path.name.split(".")[0] for path in run.text_folder.glob("[ks]spectrum_*.txt")}
    labels = {**{name: name.partition("_")[2] for name in sorted(further)}, **SHELL_FILES}
    found = {name: sorted(run.text_folder.glob(f"{name}.*.txt")) for name in labels}
    found = {name: paths for name, paths in found.items() if paths}
    if not found:
        return None
    figure, axes = panels(len(found))
    for panel, (name, paths) in zip(axes, found.items(), strict=True):
        for path in (paths[i] for i in spread(len(paths), MOST_CURVES)):
            columns = read_table(path).T
            # The 2D code writes no wavenumbers.
            k = columns[0] if len(columns) > 1 else 1.0 + np.arange(columns.size)
            energy = columns[min(1, len(columns) - 1)]
            last = run.kept_share() * (k[-1] - k[0]) + k[0] / 2
            live = (energy > 1e-14 * energy.max()) & (k > 0) & (k <= last)
            number = int(path.name.split(".")[1])
            time = run.time_of("spectra", number)
            label = f"number {number}" if time is None else f"$t = {time:.4g}$"
            panel.loglog(k[live], energy[live], marker=".", label=label)
        add_slope(panel, k[live], energy[live], Fraction(-3) if run.is_planar() else INERTIAL)
        panel.set(xlabel="$k$", ylabel=f"{labels[name]} spectrum")
        panel.legend()
    return figure


def draw_by_height(statistics: xarray.Dataset, kind: str, kept_share: float = 1) -> Figure:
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
                curve = statistics[key][plane]
                if is_spectrum:
                    curve = curve[1 : int(np.ceil(kept_share * (curve.size - 1)))]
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


def draw_cascade(statistics: xarray.Dataset) -> Figure | None:
    """The mean spectrum of a box, the same in Kolmogorov's units, and its flux."""
    if "spectrum" not in statistics or not (statistics.spectrum[1:] > 0).any():
        return None
    shells = statistics.isel(k=slice(1, None))
    k, energy = shells.k.values, shells.spectrum.values
    has_scales = "kolmogorov_length" in shells
    figure, axes = panels(1 + has_scales + ("flux" in shells))
    live = energy > 1e-14 * energy.max()
    axes[0].loglog(k[live], energy[live], marker=".")
    add_slope(axes[0], k[live], energy[live])
    axes[0].set(xlabel="$k$", ylabel="$E(k)$")
    if has_scales:
        compensated = energy * k ** (5 / 3) / float(shells.dissipation) ** (2 / 3)
        axes[1].semilogx(k * float(shells.kolmogorov_length), compensated, marker=".")
        axes[1].axhline(
            KOLMOGOROV_CONSTANT, linestyle=":", color="grey", label=f"{KOLMOGOROV_CONSTANT}"
        )
        axes[1].set(xlabel=r"$k \eta$", ylabel=r"$E(k) \, k^{5/3} / \varepsilon^{2/3}$")
        numbers = float(shells.reynolds_lambda), float(shells.kmax_eta)
        figure.suptitle(r"$Re_\lambda = {:.1f}$,  $k_{{max}} \eta = {:.2f}$".format(*numbers))
    if "flux" in shells:
        lost = np.cumsum(shells.dissipation_spectrum.values) * k[0]
        axes[-1].semilogx(k, shells.flux, marker=".", label=r"flux $\Pi(k)$")
        axes[-1].plot(k, lost[-1] - lost, "--", label="dissipation beyond $k$")
        axes[-1].set(xlabel="$k$", ylabel="energy in unit time")
    for panel in axes:
        if panel.get_legend_handles_labels()[0]:
            panel.legend()
    return figure
