"""wraith plot: draws whatever a run has left."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import xarray
from matplotlib.figure import Figure

from wraith.fields import open_run
from wraith.plot import budgets, profiles, records, slices, spectra, surfaces
from wraith.plot.particles import draw_particles
from wraith.plot.series import draw_series
from wraith.run import Run, RunError

KINDS = [
    "series",
    "profiles",
    "budgets",
    "spectra",
    "correlations",
    "particles",
    "records",
    "animation",
    "slice",
    "surface",
]


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="wraith plot", description="Draw what a run has left.")
    add = parser.add_argument
    add("directory", nargs="?", default=".", metavar="DIR", help="the run's directory")
    add("--output", type=Path, metavar="FOLDER", help="default: plots in DIR")
    add("--only", nargs="+", choices=KINDS, default=KINDS, help="default: all that there is")
    add("--field", help="for slices, such as vz; temperature adds the conducting profile to th")
    add("--plane", help="x, y or z for the middle, or a position: z=0.05 (default y; z in 2D)")
    add("--number", type=int, help="of the fields in a slice or a surface (default: the last)")
    add(
        "--surface",
        nargs="?",
        const="q",
        metavar="FORMULA",
        help="draw its surfaces in three dimensions (default: the Q criterion)",
    )
    add("--level", type=float, help="its value on those (default: one that few points pass)")
    add("--below", type=float, metavar="Z", help="leave out the surfaces above this height")
    add("--grid", type=int, nargs=3, metavar=("NX", "NY", "NZ"), help="points, if no file has them")
    add(
        "--reference",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="profiles to compare with: columns z+, U+ and the rms of vx, vy, vz, a mean or "
        "fluctuation file of Lee and Moser, or a budget of k of Moser, Kim and Mansour; may be "
        "repeated",
    )
    options = parser.parse_args(arguments)
    if options.only == ["surface"] or options.level is not None or options.below is not None:
        options.surface = options.surface or "q"
    return options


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
    if "budgets" in options.only:
        yield "budgets", budgets.draw_budgets(statistics, options.reference)
    if "series" in options.only:
        yield "nusselt", budgets.draw_nusselt(statistics)
    if "spectra" in options.only:
        yield "cascade", spectra.draw_cascade(statistics)
    for name, kind in (("spectra", "spectrum"), ("correlations", "correlation")):
        if name in options.only:
            yield name, spectra.draw_by_height(statistics, kind, run.kept_share())


def draw_records(run: Run, place: Callable[[str], Path]) -> Iterator[Path]:
    for kind, folder in (("record", "."), ("stored", "records")):
        for path in run.record_files(folder):
            with xarray.open_dataset(path) as record:
                if record.sizes["time"] == 0:
                    continue
                if (figure := records.draw_curves(record)) is not None:
                    figure.savefig(picture := place(f"{kind}-{path.stem}.png"), dpi=130)
                    yield picture
                for plane in records.slices_of(record):
                    stem = f"{kind}-{path.stem}-{plane.values.name}"
                    plane.figure.savefig(picture := place(f"{stem}.png"), dpi=130)
                    yield picture
                    if len(plane.values) > 1:
                        plane.animate(picture := place(f"{stem}.gif"))
                        yield picture


def draw_fields(
    run: Run, options: argparse.Namespace, place: Callable[[str], Path]
) -> Iterator[Path]:
    fields = open_run(run.directory, tuple(options.grid) if options.grid else None)
    if not fields:
        if options.surface:
            raise RunError("--surface needs stored fields; set tstep")
        return
    numbers = list(fields.number.values)
    if options.number not in (None, *numbers):
        raise RunError(f"--number {options.number}: there are {numbers[0]} to {numbers[-1]}")
    chosen = fields.isel(time=[numbers.index(options.number or numbers[-1])])
    name = options.field or slices.usual_field(run, fields)
    plane = options.plane or ("z" if run.is_planar() else "y")
    if "animation" in options.only and fields.sizes["time"] > 1:
        slices.Slice(slices.cut(run, fields, name, plane)).animate(place(f"{name}.gif"))
        yield place(f"{name}.gif")
    if "slice" in options.only:
        picture = slices.Slice(slices.cut(run, chosen, name, plane))
        picture.figure.savefig(place(f"{name}.png"), dpi=130)
        yield place(f"{name}.png")
    if options.surface:
        figure = surfaces.draw_surface(run, chosen, options.surface, options.level, options.below)
        figure.savefig(place("surface.png"), dpi=130)
        yield place("surface.png")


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
    if "records" in options.only:
        yield from draw_records(run, place)
    if options.surface or {"slice", "animation", "surface"} & set(options.only):
        yield from draw_fields(run, options, place)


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
