"""The files of &record, each as its shape suggests."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import xarray
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wraith.plot.slices import Slice
from wraith.plot.style import add_slope, label_of, panels, spread

MOST_CURVES = 5
MOST_PROBES = 8
MOST_FRAMES = 200


def _fields(record: xarray.Dataset) -> list[xarray.DataArray]:
    """Without their axes of one point. Of a mean over time only the last counts."""
    if "samples" in record:
        record = record.isel(time=[-1])
    names = [str(name) for name in record.data_vars if name != "samples"]
    if record.attrs["kind"] == "histogram":
        names = [name for name in names if f"{name}_bin" in record]
    single = [axis for axis in "zyx" if record.sizes.get(axis) == 1]
    return [record[name].squeeze(single) for name in names]


def _curves(values: xarray.DataArray, along: str) -> Iterator[tuple[xarray.DataArray, str]]:
    """A few along one dimension: at some places if there are several, or else at some times."""
    others = [str(name) for name in values.dims if name not in (along, "time")]
    if others and along != "time":
        values = values.isel(time=-1)
    others = others or (["time"] if along != "time" else [])
    sizes = [values.sizes[name] for name in others]
    for number in spread(int(np.prod(sizes)), MOST_PROBES if along == "time" else MOST_CURVES):
        curve = values.isel(dict(zip(others, np.unravel_index(number, sizes), strict=True)))
        yield (
            curve,
            ", ".join(
                f"{'t' if name == 'time' else name} = {float(curve[name]):.4g}" for name in others
            ),
        )


def _draw_spectrum(panel: Axes, values: xarray.DataArray) -> None:
    for curve, label in _curves(values, "k"):
        live = ((curve.k > 0) & (curve > 1e-14 * curve.max())).values
        k, power = curve.k.values[live], curve.values[live]
        panel.plot(k, power, marker=".", label=label)
    add_slope(panel, k, power)
    if any(np.size(line.get_xdata()) for line in panel.lines):
        panel.set(xscale="log", yscale="log")
    panel.set(xlabel="$k$", ylabel=f"spectrum of {label_of(values)}")


def _draw_density(panel: Axes, values: xarray.DataArray, record: xarray.Dataset) -> None:
    is_standardised = "in units of the rms" in values.attrs["long_name"]
    for curve, label in _curves(values, "bin"):
        now = record.sel(time=float(curve.time))
        centres = now[f"{values.name}_bin"].values
        panel.semilogy(centres, curve.where(curve > 0), marker=".", markersize=3, lw=1, label=label)
    mean, rms = (
        (0, 1)
        if is_standardised
        else (float(now[f"{values.name}_{end}"]) for end in ("mean", "rms"))
    )
    if rms > 0:
        limits = panel.get_xlim(), panel.get_ylim()
        gaussian = np.exp(-(((centres - mean) / rms) ** 2) / 2) / (rms * np.sqrt(2 * np.pi))
        panel.plot(centres, gaussian, ":", color="grey", label="Gaussian")
        panel.set(xlim=limits[0], ylim=limits[1])
    unit = " in units of its rms" if is_standardised else ""
    panel.set(xlabel=label_of(values) + unit, ylabel="probability density")


def _draw_structure(panel: Axes, values: xarray.DataArray) -> None:
    middle = {name: values.sizes[name] // 2 for name in "zyx" if name in values.dims}
    for moments in values.isel(time=-1).isel(middle)[int(values.sizes["order"] > 1) :]:
        if np.abs(moments).max() > 0:
            panel.loglog(
                moments.r, np.abs(moments), marker=".", label=f"$n = {int(moments.order)}$"
            )
    panel.set(xlabel="$r$", ylabel=f"$|S_n|$ of {label_of(values)}")


def _is_image(values: xarray.DataArray) -> bool:
    return sum(values.sizes.get(axis, 1) > MOST_PROBES for axis in "zyx") >= 2


def _draw_values(panel: Axes, values: xarray.DataArray) -> None:
    along = max(
        (str(name) for name in values.dims[1:]), key=values.sizes.__getitem__, default="time"
    )
    if along == "probe" or (values.sizes[along] <= MOST_PROBES and values.sizes["time"] > 1):
        along = "time"
    name = label_of(values)
    if along in ("x", "y") and values.ndim == 2 and values.sizes["time"] > 20:
        mesh = panel.pcolormesh(
            values.time, values[along], values.T, cmap="RdBu_r", shading="gouraud"
        )
        panel.figure.colorbar(mesh, label=name)  # type: ignore[union-attr]
        panel.set(xlabel="$t$", ylabel=f"${along}$")
        panel.grid(False)
        return
    for curve, label in _curves(values, along):
        panel.plot(curve[along], curve, label=label, marker="." if curve.size < 20 else "")
    panel.set(xlabel="$t$" if along == "time" else f"${along}$", ylabel=name)


def draw_curves(record: xarray.Dataset) -> Figure | None:
    kind = record.attrs["kind"]
    fields = [values for values in _fields(record) if kind != "values" or not _is_image(values)]
    if not fields:
        return None
    figure, axes = panels(len(fields))
    for panel, values in zip(axes, fields, strict=True):
        if kind == "histogram":
            _draw_density(panel, values, record)
        else:
            {"values": _draw_values, "spectrum": _draw_spectrum, "structure": _draw_structure}[
                kind
            ](panel, values)
        if panel.get_legend_handles_labels()[0]:
            panel.legend(fontsize="small")
    return figure


def slices_of(record: xarray.Dataset) -> Iterator[Slice]:
    """One for each field that has a plane. Of several planes it takes the middle one."""
    for values in filter(_is_image, _fields(record) if record.attrs["kind"] == "values" else []):
        across = min(values.dims[1:], key=values.sizes.__getitem__)
        plane = values.isel({across: values.sizes[across] // 2}) if values.ndim == 4 else values
        yield Slice(plane.isel(time=spread(plane.sizes["time"], MOST_FRAMES)).load())
