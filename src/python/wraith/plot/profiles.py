"""Mean and rms profiles between walls, in the box's units and in wall units."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import xarray
from matplotlib.figure import Figure

from wraith.plot.style import panels, symbol
from wraith.run import Array, RunError

VELOCITY = ("vx", "vy", "vz")


def draw_profiles(statistics: xarray.Dataset) -> Figure:
    groups = {
        "mean velocity": {symbol(name): f"{name}_mean" for name in VELOCITY},
        "rms velocity": {symbol(name): f"{name}_rms" for name in VELOCITY},
        "Reynolds stress": {r"$\langle v_x' v_z' \rangle$": "reynolds_stress_xz"},
    }
    if "th_mean" in statistics:
        groups["scalar"] = {r"mean $\theta$": "th_mean", r"rms $\theta$": "th_rms"}
        groups["heat flux"] = {r"$\langle v_z' \theta' \rangle$": "heat_flux"}
    figure, axes = panels(len(groups))
    for panel, (title, curves) in zip(axes, groups.items(), strict=True):
        for label, name in curves.items():
            panel.plot(statistics.z, statistics[name], label=label)
        panel.set(xlabel="$z$", ylabel=title)
        panel.legend()
    if "nusselt_wall" in statistics:
        ways = ("wall", "flux", "dissipation")
        numbers = ", ".join(f"{float(statistics[f'nusselt_{way}']):.3f} ({way})" for way in ways)
        figure.suptitle(f"Ra = {float(statistics.rayleigh):.3g}, Nu = {numbers}")
    return figure


def read_reference(path: Path) -> dict[str, Array]:
    """Columns z+, U+ and, if there, the three rms; or a published profile or budget."""
    try:
        table = np.loadtxt(path, comments=("#", "%"), ndmin=2)
        text = path.read_text(errors="replace")
    except (OSError, ValueError) as error:
        raise RunError(f"--reference {path}: {error}; give columns of z+ and U+") from None
    if "produc" in text and "t-diff" in text:  # a budget of Moser, Kim and Mansour
        names = (
            "z",
            "dissipation",
            "production",
            "",
            "pressure_transport",
            "turbulent_transport",
            "viscous_transport",
        )
        return {
            f"k_{name}" if name != "z" else name: column
            for name, column in zip(names, table.T[1:], strict=False)
            if name
        }
    if "u'u'" in text:  # their y is normal to the walls
        rms = np.sqrt(np.abs(table[:, 2:5].T))
        return {"z": table[:, 1], "vx": rms[0], "vz": rms[1], "vy": rms[2]}
    if "y/delta" in text:
        table = table[:, 1:3]
    return dict(zip(("z", "mean", *VELOCITY), table.T, strict=False))


def is_channel(statistics: xarray.Dataset) -> bool:
    bulk = abs(float(statistics.get("bulk_velocity", 0)))
    has_friction = float(statistics.get("friction_velocity", 0)) > 0
    return has_friction and bulk > 0.3 * float(statistics.rms_speed)


def from_the_wall(statistics: xarray.Dataset, values: Array) -> Array:
    """A profile from a no-slip wall to the centre line. Like walls are averaged."""
    walls = int(statistics.get("no_slip_walls", 3))
    if walls != 3:
        return values[1:] if walls == 1 else values[-2::-1]
    mean = statistics.vx_mean.values
    are_alike = abs(mean[0] - mean[-1]) < 1e-3 * np.abs(mean).max()
    folded: Array = (values + values[::-1]) / 2 if are_alike else values
    return folded[1 : (len(values) + 1) // 2]


def wall_scales(statistics: xarray.Dataset) -> tuple[Array, float]:
    """The heights of `from_the_wall` in wall units, and the friction velocity of that wall."""
    height = from_the_wall(statistics, statistics.z_plus.values)
    distance = abs(float(statistics.z[1] - statistics.z[0]))
    return height, height[0] * float(statistics.viscosity) / distance


def draw_wall_units(statistics: xarray.Dataset, references: list[Path]) -> Figure:
    height, friction = wall_scales(statistics)
    wall_speed = statistics.vx_mean.values[
        -1 if int(statistics.get("no_slip_walls", 3)) == 2 else 0
    ]

    def folded(name: str) -> Array:
        return from_the_wall(statistics, statistics[name].values)

    figure, (mean, rms, indicator) = panels(3)
    mean.semilogx(height, np.abs(folded("vx_mean") - wall_speed) / friction, label="Wraith")
    viscous, outer = height[height < 12], height[height > 10]
    mean.plot(viscous, viscous, ":", color="grey", label="$z^+$ and the log law")
    mean.plot(outer, np.log(outer) / 0.41 + 5.2, ":", color="grey")
    for name in VELOCITY:
        rms.plot(height, folded(f"{name}_rms") / friction, label=symbol(name))
    indicator.semilogx(height, folded("log_law_indicator"))
    indicator.axhline(1 / 0.41, linestyle=":", color="grey")

    for reference in map(read_reference, references):
        inside = (reference["z"] >= height[0] / 2) & (reference["z"] <= 1.05 * height[-1])
        for name in sorted(reference.keys() & {"mean", *VELOCITY}):
            panel = mean if name == "mean" else rms
            label = "reference" if name in ("mean", "vx") else None
            panel.plot(reference["z"][inside], reference[name][inside], "k--", lw=1, label=label)
    mean.set(xlabel="$z^+$", ylabel="$U^+$")
    rms.set(xlabel="$z^+$", ylabel=r"rms velocity / $u_\tau$")
    indicator.set(xlabel="$z^+$", ylabel="$z^+ \\, dU^+/dz^+$")
    mean.legend()
    rms.legend()
    figure.suptitle(rf"$Re_\tau = {float(statistics.reynolds_tau):.1f}$")
    return figure
