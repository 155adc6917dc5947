"""Runs Wraith's commands as a user does. CTest says where they are, through the environment."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import xarray

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("WRAITH_TEST_BUILD", ROOT / "build"))
WRAITH = Path(os.environ.get("WRAITH_TEST_COMMAND", BUILD / "bin/wraith"))
WRAITH_FC = BUILD / "bin/wraith-fc"
MPIEXEC = os.environ.get("WRAITH_TEST_MPIEXEC", "mpiexec")
RUN_FLAGS = shlex.split(os.environ.get("WRAITH_TEST_FLAGS", ""))
PROGRAMS = ROOT / "tests/programs"
INPUTS = ROOT / "legacy_inputs"

FORTRAN = os.environ.get("WRAITH_TEST_FORTRAN", "gfortran")
IS_GFORTRAN = os.environ.get("WRAITH_TEST_FORTRAN_ID", "GNU") == "GNU"
FORTRAN_WARNINGS = ["-Wall", "-Wextra", "-Werror"] if IS_GFORTRAN else []

BAD_INPUT, FAILED_WRITE, DIVERGED, NO_RESOURCES, DIFFERENT = 2, 3, 4, 5, 6


def launcher(ranks):
    return [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []


def execute(command, folder, ranks=1, threads=1, status=0, env=None, **options):
    """Returns all that the command printed, once it has ended with the expected status."""
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads), **(env or {})}
    if threads is None:
        del environment["OMP_NUM_THREADS"]
    result = subprocess.run(
        launcher(ranks) + [str(word) for word in command],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
        check=False,
        **options,
    )
    assert result.returncode == status, result.stdout
    return result.stdout


def fortran(value):
    if isinstance(value, list):
        return ", ".join(map(fortran, value))
    if isinstance(value, bool):
        return ".true." if value else ".false."
    return f'"{value}"' if isinstance(value, str) else repr(np.asarray(value).item())


class Case:
    """A run's directory. With cz > 0 or a basis it is SPECTER's, between walls; else GHOST's."""

    def __init__(
        self, folder, solver, size, cz=0, oz=5, box=(1, 1, 1), precision="double", basis=None
    ):
        self.folder = Path(folder)
        self.out = self.folder / "out"
        self.out.mkdir(parents=True, exist_ok=True)
        nx, ny, nz = size
        self.solver = solver
        self.shape = (nz - cz, ny, nx)
        self.real = np.float64 if precision == "double" else np.float32
        self.flags = ["--dialect", "specter" if cz or basis else "ghost", "--precision", precision]
        self.groups = {}
        self.set("grid", nx=nx, ny=ny, nz=nz, **({"cz": cz, "oz": oz} if cz else {}))
        self.set("pdes", solver=solver).set("status", idir="out", odir="out")
        self.set("boxparams", lx=box[0], ly=box[1], lz=box[2]).set("parameter", seed=1000)
        heights = np.linspace(0, 1, nz - cz) if cz else 2 * np.pi * np.arange(nz) / nz
        if basis:
            self.set("wraith", basis=basis)
        if basis == "chebyshev":
            heights = (1 - np.cos(np.pi * np.linspace(0, 1, nz - cz))) / 2
        self.z, self.y, self.x = np.meshgrid(
            box[2] * heights,
            2 * np.pi * box[1] * np.arange(ny) / ny,
            2 * np.pi * box[0] * np.arange(nx) / nx,
            indexing="ij",
        )

    def set(self, group, **keys):
        self.groups.setdefault(group, {}).update(keys)
        lines = []
        for name, entries in self.groups.items():
            lines += [f"&{name}", *(f"{k} = {fortran(v)}" for k, v in entries.items()), "/"]
        (self.folder / "parameter.inp").write_text("\n".join(lines) + "\n")
        return self

    def path(self, name, number):
        return self.out / f"{name}.{number:04}.out"

    def read(self, name, number):
        return np.fromfile(self.path(name, number), self.real).reshape(self.shape)

    def write(self, number, **fields):
        """Stores a whole restart set, with zero for the fields that are not given."""
        names = ["vx", "vy", "vz", "pr", "th"]
        if "MHD" in self.solver:
            names += ["ax", "ay", "az", "ph"]
        if self.solver in ("MPHD", "MPROTH", "MPBOUSS", "MPROTBOUSS", "MOIST"):
            names += ["th1", "th2", "th3"]
        for name in {*names, *fields}:
            values = np.broadcast_to(fields.get(name, 0.0), self.shape)
            values.astype(self.real).tofile(self.path(name, number))

    def series(self, name):
        text = (self.folder / f"{name}.txt").read_text()  # whose columns may touch
        return np.loadtxt(re.sub(r"(\d)-(\d\.)", r"\1 -\2", text).splitlines(), ndmin=2)

    def command(self, *words, **options):
        return execute([WRAITH, *words], self.folder, **options)

    def arguments(self, *flags):
        return ["run", *self.flags, *RUN_FLAGS, *flags]

    def run(self, *flags, **options):
        return self.command(*self.arguments(*flags), **options)

    def schedule(self, dt, steps, outputs=1):
        """Field number n + 1 and the row after the start will hold the time n steps dt."""
        return self.set("parameter", dt=dt, step=outputs * steps + 1, tstep=steps, cstep=steps)

    def evolve(self, dt, steps, outputs=1, flags=(), ranks=1, **fields):
        self.write(1, **fields)
        self.set("status", stat=1).schedule(dt, steps, outputs)
        return self.run(*flags, ranks=ranks)


def convection(folder, size=(16, 8, 48), solver="BOUSS", precision="double", basis=None):
    """A small, lively run from noise."""
    case = Case(folder, solver, size, cz=25, box=(0.5, 0.25, 1), precision=precision, basis=basis)
    case.set("velocity", nu=1e-2, u0=1e-2, f0=0.1, kdn=2, kup=5, vparam0=1, vparam1=2)
    case.set("scalar", kappa=1e-2, c0=1e-2, skdn=2, skup=5, cparam0=1, cparam1=2)
    return case.set("boussinesq", gama=1.0).schedule(2e-3, 10)


def turbulence(folder, solver="MHD", size=(16, 12, 20), precision="double"):
    """A small periodic run from random fields, with a random force."""
    case = Case(folder, solver, size, precision=precision)
    case.set("velocity", nu=1e-2, u0=1.0, f0=0.5, kdn=1, kup=3)
    fields = "random_v"
    if "MHD" in solver:
        case.set("magfield", mu=1e-2, a0=0.7, mkdn=1, mkup=3)
        fields += ";random_b"
    case.set("initial_conditions", iclist=fields).set("forcing", forces="random_fv")
    return case.schedule(5e-3, 10)


class Typed(Case):
    """A run with the solver CUSTOM or another, on a named basis, whose input has further text."""

    def __init__(self, folder, basis, text="", solver="CUSTOM", size=(12, 10), **options):
        self.text = text
        sizes = {"box": (14, 0), "continuation": (64, 25), "chebyshev": (21, 0)}
        nz, cz = (size[2], sizes[basis][1]) if len(size) > 2 else sizes[basis]
        walls = None if basis == "box" else basis
        super().__init__(folder, solver, (*size[:2], nz), cz=cz, basis=walls, **options)

    def set(self, group, **keys):
        super().set(group, **keys)
        with (self.folder / "parameter.inp").open("a") as file:
            file.write(self.text + "\n")
        return self

    def add(self, text):
        self.text += "\n" + text
        return self.set("parameter")

    def load(self, name):
        return xarray.load_dataset(self.out / f"{name}.nc")


BASES = ["box", "continuation", "chebyshev"]


def distance(found, expected):
    """The largest difference, against the largest expected magnitude."""
    return np.abs(found - expected).max() / np.abs(expected).max()


def order(coarse_error, fine_error):
    return np.log2(coarse_error / fine_error)
