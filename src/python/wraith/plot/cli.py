"""wraith plot: draws whatever a run has left."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from matplotlib.figure import Figure

from wraith.fields import open_run
from wraith.plot import profiles, slices, spectra
from wraith.plot.particles import draw_particles
from wraith.plot.series import draw_series
from wraith.run import Run, RunError

KINDS = ["series", "profiles", "spectra", "correlations", "particles", "animation", "slice"]


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="wraith plot", description="Draw what a run has left.")
    add = parser.add_argument
    add("directory", nargs="?", default=".", metavar="DIR", help="the run's directory")
    add("--output", type=Path, metavar="FOLDER", help="default: plots in DIR")
    add("--only", nargs="+", choices=KINDS, default=KINDS, help="default: all that there is")
    add("--field", help="for slices, such as vz; temperature adds the conducting profile to th")
    add("--plane", help="x, y or z for the middle, or a position: z=0.05 (default y; z in 2D)")
    add("--number", type=int, help="the field number of the slice (default: the last)")
    add("--grid", type=int, nargs=3, metavar=("NX", "NY", "NZ"), help="points, if no file has them")
    add(
        "--reference",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="profiles to compare with: columns z+, U+ and the rms of vx, vy, vz, or a mean or "
        "fluctuation file of Lee and Moser; may be repeated",
    )
    return parser.parse_args(arguments)


def figures(run: Run, options: argparse.Namespace) -> Iterator[tuple[str, Figure | None]]:
    if "series" in options.only:
        yield "series", draw_series(run)
    if "spectra" in options.only:
        yield "shell-spectra", spectra.draw_shell_spectra(run)
    if "particles" in options.only:
        yield "particles", draw_particles(run)
    statistics = run.statistics()
    if statistics is None:
        if options.reference:
            raise RunError("--reference needs statistics.nc; make it with wraith statistics")
        return
    if "profiles" in options.only:
        yield "profiles", profiles.draw_profiles(statistics)
        if profiles.is_channel(statistics):
            yield "wall-units", profiles.draw_wall_units(statistics, options.reference)
    for name, kind in (("spectra", "spectrum"), ("correlations", "correlation")):
        if name in options.only:
            yield name, spectra.draw_by_height(statistics, kind)


def draw(options: argparse.Namespace) -> Iterator[Path]:
    run = Run(options.directory)
    folder: Path = options.output or run.directory / "plots"

    def place(name: str) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        return folder / name

    for name, figure in figures(run, options):
        if figure is not None:
            figure.savefig(place(f"{name}.png"), dpi=110)
            yield place(f"{name}.png")

    if not {"slice", "animation"} & set(options.only):
        return
    fields = open_run(run.directory, tuple(options.grid) if options.grid else None)
    if not fields:
        return
    name = options.field or slices.usual_field(run, fields)
    plane = options.plane or ("z" if run.is_planar() else "y")
    if "animation" in options.only and fields.sizes["time"] > 1:
        slices.Slice(slices.cut(run, fields, name, plane)).animate(place(f"{name}.gif"))
        yield place(f"{name}.gif")
    if "slice" in options.only:
        numbers = list(fields.number.values)
        if options.number not in (None, *numbers):
            raise RunError(f"--number {options.number}: there are {numbers[0]} to {numbers[-1]}")
        chosen = fields.isel(time=[numbers.index(options.number or numbers[-1])])
        picture = slices.Slice(slices.cut(run, chosen, name, plane))
        picture.figure.savefig(place(f"{name}.png"), dpi=130)
        yield place(f"{name}.png")


def main(arguments: list[str] | None = None) -> int:
    options = parse(arguments)
    try:
        count = 0
        for path in draw(options):
            print("wrote", path, flush=True)
            count += 1
        if count == 0:
            raise RunError(f"{options.directory} holds nothing to draw; name a run's directory")
    except (RunError, OSError) as error:
        print("error:", error, file=sys.stderr)
        return 2 if isinstance(error, RunError) else 3
    return 0
