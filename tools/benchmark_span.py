#!/usr/bin/env python3
"""Times a span of physical time under each scheme, from the newest fields of a run.

    wraith run legacy_inputs/convection
    tools/benchmark_span.py legacy_inputs/convection --span 1 --chebyshev 49

The first entrant is upstream's scheme with two stages and cfl = 0.5, or rk3 if the fields are on
Chebyshev points. Times leave out the set-up,
and ratios are taken within each round. The error is that of the mean square vorticity at the end of
the span, against one run of rk4 with short steps. Further arguments go to every `wraith run`.
"""

from __future__ import annotations

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

STEPS = 300  # of the unit dt, from which adapted steps start
OWN_KEYS = r"\b(scheme|cfl|dealias|frame|netcdf|checkpoint|stats_\w+)\s*=\s*[^\s,/]+,?"


@dataclass
class Entrant:
    name: str
    command: list[str]
    seconds: list[float] = field(default_factory=list)
    steps: int = 0
    enstrophy: float = 0

    def run(self, folder: Path) -> None:
        series = folder / "balance.txt"
        series.unlink(missing_ok=True)
        result = subprocess.run(
            self.command,
            cwd=folder,
            env={**os.environ, "OMP_NUM_THREADS": "1"},
            capture_output=True,
            text=True,
            check=False,
        )
        closing = re.search(r"(\d+) steps to .*: ([\d.e+-]+) s a step", result.stdout)
        if result.returncode != 0 or not closing:
            sys.exit(f"{self.name} failed:\n{result.stdout}{result.stderr}")
        self.steps = int(closing[1])
        self.seconds.append(self.steps * float(closing[2]))
        last_row = series.read_text().splitlines()[-1]
        self.enstrophy = float(re.findall(r"-?\d\.\d+E[-+]\d+", last_row)[2])


def prepare(run: Path, folder: Path) -> str:
    """Links the newest fields as set 1, and gives their basis, which is empty in a box."""
    numbers = sorted(path.name.split(".")[1] for path in run.glob("out/*.*.out"))
    if not numbers:
        sys.exit(f"{run}/out holds no fields; run that folder first")
    (folder / "in").mkdir()
    for path in run.glob(f"out/*.{numbers[-1]}.out"):
        (folder / "in" / f"{path.name.split('.')[0]}.0001.out").symlink_to(path.resolve())
    text = re.sub(OWN_KEYS, "", (run / "parameter.inp").read_text(), flags=re.IGNORECASE)
    (folder / "parameter.inp").write_text(text)
    for axis in "xyz":
        (folder / f"in/{axis}.txt").symlink_to((run / f"{axis}.txt").resolve())
    basis = re.search(r'basis = "(\w+)"', (run / "run.nml").read_text())
    return basis[1] if basis else ""


def command(wraith: Path, span: float, flags: list[str], *keys: str) -> list[str]:
    schedule = [f"dt={span / STEPS}", f"step={STEPS + 1}", f"cstep={STEPS}", "tstep=0", "sstep=0"]
    settings = ["status.stat=1", "status.idir=in", *(f"parameter.{key}" for key in schedule)]
    settings += [f"wraith.{key}" for key in keys]
    return [str(wraith.resolve()), "run", *flags, *(f"--set={key}" for key in settings)]


def report(entrants: list[Entrant], converged: Entrant) -> None:
    print(f"{'':<16}{'steps':>6}{'seconds':>9}{'error':>9}   time over the first's")
    for entrant in entrants:
        ratios = [a / b for a, b in zip(entrant.seconds, entrants[0].seconds, strict=True)]
        print(
            f"{entrant.name:<16}{entrant.steps:>6}{statistics.median(entrant.seconds):>9.3g}"
            f"{entrant.enstrophy / converged.enstrophy - 1:>9.2%}"
            f"   {statistics.median(ratios):.3g} ({min(ratios):.3g} to {max(ratios):.3g})"
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("run", type=Path, help="a folder with parameter.inp, and fields in out/")
    add("--span", type=float, required=True, help="of physical time")
    add("--wraith", type=Path, default=Path(__file__).parents[1] / "build/bin/wraith")
    add("--baseline", type=Path, help="another build of Wraith, for the first entrant")
    add("--chebyshev", metavar="NZ", help="adds rk3 on that many Chebyshev points")
    add("--rounds", type=int, default=3)
    options, flags = parser.parse_known_args()

    def own(name: str, *keys: str) -> Entrant:
        return Entrant(name, command(options.wraith, options.span, flags, *keys))

    first = command(options.baseline or options.wraith, options.span, flags, "cfl=0.5")
    entrants = [Entrant("upstream's", [*first, "--ord=2"])]
    entrants += [own("rk3", "scheme=rk3"), own("rk4", "scheme=rk4")]
    converged = own("converged", "scheme=rk4", "cfl=0.5")
    with tempfile.TemporaryDirectory() as name:
        basis = prepare(options.run, Path(name))
        if basis == "continuation":
            entrants.append(own("rk3, dealiased", "scheme=rk3", "dealias=T"))
        if basis == "chebyshev":
            del entrants[0]
        if options.chebyshev:
            grid = ["--basis=chebyshev", "--cz=0", f"--nz={options.chebyshev}"]
            regrid = [str(options.wraith.resolve()), "regrid", "in", *grid, "--output=crowded"]
            subprocess.run(regrid, cwd=name, check=True, stdout=subprocess.DEVNULL)
            entrants.append(own("rk3, Chebyshev"))
            entrants[-1].command += [*grid, "--set=status.idir=crowded"]
        converged.run(Path(name))
        for _ in range(options.rounds):
            for entrant in entrants:
                entrant.run(Path(name))
    report(entrants, converged)


if __name__ == "__main__":
    main()
