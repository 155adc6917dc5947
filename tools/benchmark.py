#!/usr/bin/env python3
"""Times Wraith beside a SPECTER or GHOST executable, in alternation, on one input file.

    tools/benchmark.py --upstream SPECTER/bin/HD --tables SPECTER/tables --solver HD \\
        --grid 128 64 256 --cz 25
    tools/benchmark.py --solver HD --grid 128 128 128 --precision single --scaling

The executable must have been built for the same solver, grid, precision and order. All times are
the programs' own, from benchmark.txt, so they leave out the set-up. Ratios are taken within each
round, and the median is printed with the range. Memory is the peak of the largest process.
"""

from __future__ import annotations

import argparse
import contextlib
import os
import re
import resource
import shlex
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

WALL_TIME_COLUMN, PLANAR_TIME_COLUMN = 8, 3
SOLVER_FLAGS = ("solver", "cz", "oz", "ord", "precision")

SHARED_GROUPS = """
&boxparams Lx=1.0, Ly=0.5, Lz=1.0 /
&velocity f0=0.01, u0=0.01, kdn=1.0, kup=3.0, nu=1e-4, vparam0=1, vparam1=2, vparam8=1 /
&scalar c0=0.01, s0=0.0, skdn=1.0, skup=3.0, kappa=1e-4, cparam0=1, cparam1=2 /
&magfield m0=0.0, a0=0.01, mkdn=1.0, mkup=3.0, mu=1e-4, aparam0=1, aparam1=2 /
&dynamo dyna=0 /
&uniformb bx0=0.0, by0=0.0, bz0=0.1 /
&rotation omegaz=1.0 /
"""
SPECTER_GROUPS = """
&status idir="out", odir="out", tdir="tables", stat=0, mult=1, bench=1, outs=0 /
&parameter dt=1e-4, step={steps}, tstep=0, cstep=0, seed=1000 /
&velbound vbczsta="noslip", vbczend="noslip" /
&scabound sbczsta="constant", sbczend="constant" /
&magbound bbczsta="conducting", bbczend="conducting" /
&boussinesq gama=1.0 /
"""
GHOST_GROUPS = """
&status idir="out", odir="out", stat=0, mult=1, bench=1, outs=0, trans=0 /
&parameter dt=1e-3, step={steps}, tstep=0, sstep=0, cstep=0, rand=0, cort=1.0, seed=1000 /
&inject injt=0 /
&boussinesq bvfreq=1.0 /
&hallparam ep=0.1, gspe=0 /
&mscalar kappa1=1e-4, kappa2=1e-4, kappa3=1e-4, c1param0=1.0, c2param0=0.5 /
&alphav alpk=0.05 /
&alphab alpm=0.05 /
&penalty shape=1, inveta=10.0, x0=0.5, y0=0.5, z0=0.5, radius=0.5 /
&compressible smach=0.5, gam1=1.6667, nu2=0.0 /
&cmhdb amach=1.0 /
&wavefunction cspeed=1.0, lambda=0.1 /
&initial_conditions iclist="{fields}" /
&plagpart dolag=1, dopacc=0, maxparts={particles}, lgmult=1, ilgexchtype=0 /
"""
EVERY_STEP = "--record=name='timed', fields='vx', every=0, "
FIVE = "0.1, 0.3, 0.5, 0.7, 0.9"
RECORDS = {
    "slice in z": [EVERY_STEP + "z=0.3"],
    "slice in y": [EVERY_STEP + "y=0.3"],
    "100 probes": [EVERY_STEP + f"x={FIVE}, y={FIVE}, z=0.2, 0.4, 0.6, 0.8"],
    "budgets": ["--set=wraith.budgets=T", "--set=wraith.stats_step=10"],
    # Sampling at every step lifts the cost of a sample above a noisy machine's scatter.
    "budgets always": ["--set=wraith.budgets=T", "--set=wraith.stats_step=1"],
}
FORMULAS = {
    "drag": ["--set=terms.v=-0.1*v"],
    "sponge": ["--set=terms.v=-exp(-(x - 3)**2)*v"],
    "typed HD": [
        "--solver=CUSTOM",
        "--input=typed.inp",
        "--set=unknowns.solenoidal=v",
        "--set=terms.v=-dot(v, grad(v)) + nu*lap(v)",
    ],
}
PYTHON_LOOP = """
import sys, time, wraith
flow = wraith.Simulation("parameter.inp", **dict(word[2:].split("=") for word in sys.argv[1:]))
flow.step()
start = time.perf_counter()
for _ in range({steps}):
    flow.step()
print((time.perf_counter() - start) / {steps}, "s a step")
"""


@dataclass
class Entrant:
    name: str
    command: list[str]
    ranks: int = 1
    threads: int = 1
    seconds: list[float] = field(default_factory=list)
    megabytes: float = 0

    def run(self, folder: Path, mpiexec: str) -> None:
        table, log = folder / "benchmark.txt", folder / "log"
        table.unlink(missing_ok=True)
        launcher = [mpiexec, "-n", str(self.ranks)] if self.ranks > 1 else []
        with log.open("w") as output:
            process = subprocess.Popen(
                launcher + self.command,
                cwd=folder,
                env={**os.environ, "OMP_NUM_THREADS": str(self.threads)},
                stdout=output,
                stderr=output,
            )
            _, status, usage = os.wait4(process.pid, 0)
        own = re.search(r"([\d.e+-]+) s a step", log.read_text())
        if status != 0 or not (table.exists() or own):
            sys.exit(f"{self.name} failed:\n{log.read_text()}")
        if table.exists():
            row = table.read_text().splitlines()[-1].split()
            is_planar = (folder / "parameter.txt").exists()
            self.seconds.append(float(row[PLANAR_TIME_COLUMN if is_planar else WALL_TIME_COLUMN]))
        elif own:  # a run that writes its diagnostics leaves no table
            self.seconds.append(float(own[1]))
        self.megabytes = max(self.megabytes, usage.ru_maxrss * 1024 / 1e6)


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--wraith", type=Path, default=Path(__file__).parents[1] / "build/bin/wraith")
    add("--upstream", type=Path, help="a SPECTER or GHOST executable")
    add("--baseline", type=Path, help="another build of Wraith, to time as well")
    add("--driver", type=Path, help="a main program built with wraith-fc, to time as well")
    add("--tables", type=Path, help="SPECTER's tables folder (default: Wraith writes tables)")
    add("--solver", default="HD")
    add("--grid", type=int, nargs="+", required=True, help="NX NY NZ, or for the 2D code NX NY")
    add("--tracers", type=int, default=0, help="this many; also times none, and ten times as many")
    add("--python", action="store_true", help="also time a Python loop of single steps")
    add("--cz", type=int, default=0, help="above 0 for SPECTER")
    add("--oz", type=int, default=5)
    add("--ord", type=int, default=2)
    add("--precision", choices=["single", "double"], default="double")
    add("--ranks", type=int, default=1)
    add("--mpiexec", default="mpiexec", help="the launcher of the programs' MPI library")
    add("--steps", type=int, default=20, help="of Wraith")
    add(
        "--upstream-steps", type=int, default=4, help="of the other executables and the larger grid"
    )
    add("--rounds", type=int, default=3)
    add("--scaling", action="store_true", help="also time 2 ranks, both ways, and 2 threads")
    add("--larger", type=int, nargs=3, metavar=("NX", "NY", "NZ"), help="also time this grid")
    add("--diagnostics", action="store_true", help="also time series and statistics")
    add("--records", action="store_true", help="also time slices, probes and budgets")
    add("--formulas", action="store_true", help="also time typed terms, and in a box typed HD")
    add("--flags", default="", help="for every run of Wraith, such as '--set wraith.scheme=rk3'")
    return parser.parse_args()


def wraith_command(options: argparse.Namespace, grid: list[int], steps: int) -> list[str]:
    wraith = [str(options.wraith.resolve()), "run", "--dialect"]
    wraith.append("specter" if options.cz else "ghost2d" if len(grid) == 2 else "ghost")
    wraith += ["--particles=lag"] if options.tracers else []
    wraith += [f"--{key}={getattr(options, key)}" for key in SOLVER_FLAGS]
    wraith += [f"--n{axis}={points}" for axis, points in zip("xyz", grid, strict=False)]
    if options.records:  # which a run with bench = 1 does not write
        wraith.append("--set=status.bench=0")
    return [*wraith, "--set", f"parameter.step={steps}", *shlex.split(options.flags)]


def choose_entrants(options: argparse.Namespace) -> list[Entrant]:
    wraith = wraith_command(options, options.grid, options.steps)
    entrants = [Entrant("Wraith", wraith, options.ranks)]
    for name in ("upstream", "driver"):
        if path := getattr(options, name):
            entrants.append(Entrant(name, [str(path.resolve())], options.ranks))
    if options.baseline:
        entrants.append(Entrant("baseline", [str(options.baseline.resolve()), *wraith[1:]]))
    if options.tracers:
        more = f"--set=plagpart.maxparts={10 * options.tracers}"
        entrants.append(Entrant("no tracers", [word for word in wraith if "particles" not in word]))
        entrants.append(Entrant("10x tracers", [*wraith, more]))
    if options.python:
        package = options.wraith.resolve().parents[1] / "share/wraith/python"
        script = PYTHON_LOOP.format(steps=options.steps)
        flags = [word for word in wraith[4:] if word.startswith("--") and "=" in word]
        python = ["env", f"PYTHONPATH={package}", sys.executable, "-B", "-c", script]
        entrants.append(Entrant("Python", [*python, f"--dialect={wraith[3]}", *flags]))
    if options.scaling:
        entrants += [
            Entrant("2 ranks", wraith, ranks=2),
            Entrant("by messages", ["env", "WRAITH_SHARING_RANKS=1", *wraith], ranks=2),
            Entrant("2 threads", wraith, threads=2),
        ]
    if options.larger:
        command = wraith_command(options, options.larger, options.upstream_steps)
        entrants.append(Entrant("larger grid", command, options.ranks))
    if options.diagnostics:
        periods = {"parameter.cstep": (5, 1), "wraith.stats_step": (10, 1)}
        for key in (f"{name}={period}" for name, pair in periods.items() for period in pair):
            flags = ["--set", "status.bench=0", "--set", key]
            entrants.append(Entrant(key.split(".")[1], wraith + flags, options.ranks))
    extras = {**(RECORDS if options.records else {}), **(FORMULAS if options.formulas else {})}
    if options.cz:
        extras.pop("typed HD", None)
    for name, flags in extras.items():
        own = [word for word in wraith if name != "typed HD" or not word.startswith("--solver")]
        entrants.append(Entrant(name, own + flags, options.ranks))
    return entrants


def prepare(folder: Path, options: argparse.Namespace) -> None:
    solver = options.solver.upper()
    fields = (
        "random_v;random_b" if "MHD" in solver else "uniform_z" if "GPE" in solver else "random_v"
    )
    groups = SPECTER_GROUPS if options.cz else GHOST_GROUPS
    text = groups.format(
        steps=options.upstream_steps, fields=fields, particles=max(1, options.tracers)
    )
    is_planar = len(options.grid) == 2
    (folder / ("parameter.txt" if is_planar else "parameter.inp")).write_text(text + SHARED_GROUPS)
    fluid = [line for line in SHARED_GROUPS.splitlines() if line.startswith(("&box", "&vel"))]
    (folder / "typed.inp").write_text(text + "\n".join(fluid))
    (folder / "out").mkdir()
    if options.tables:
        (folder / "tables").symlink_to(options.tables.resolve())
    elif options.cz:
        sizes = [f"--cz={options.cz}", f"--oz={options.oz}"]
        command = [options.wraith, "tables", folder / "tables", *sizes]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def report(entrants: list[Entrant]) -> None:
    print(f"{'':<14}{'s a step':>10}{'MB':>8}   time over Wraith's")
    for entrant in entrants:
        ratios = [a / b for a, b in zip(entrant.seconds, entrants[0].seconds, strict=True)]
        print(
            f"{entrant.name:<14}{statistics.median(entrant.seconds):>10.4g}{entrant.megabytes:>8.0f}"
            f"   {statistics.median(ratios):.3g} ({min(ratios):.3g} to {max(ratios):.3g})"
        )


def main() -> None:
    options = parse()
    for path in (options.wraith, options.upstream, options.driver):
        if path and not os.access(path, os.X_OK):
            sys.exit(f"{path} is not an executable; build it, or name another")
    with contextlib.suppress(ValueError):  # upstream keeps large arrays on the stack
        resource.setrlimit(resource.RLIMIT_STACK, (resource.RLIM_INFINITY,) * 2)
    entrants = choose_entrants(options)
    with tempfile.TemporaryDirectory() as name:
        prepare(Path(name), options)
        for _ in range(options.rounds):
            for entrant in entrants:
                entrant.run(Path(name), options.mpiexec)
    report(entrants)


if __name__ == "__main__":
    main()
