"""Formulas and reductions on the stored fields of a run, with the solver's own operators."""

from __future__ import annotations

import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import xarray

from wraith._library import prefix
from wraith._options import in_fortran, words_of
from wraith.run import Run, RunError

USUAL_CONTINUATION = 25


def _in_namelist(value: object) -> str:
    if isinstance(value, list | tuple | np.ndarray):
        return ", ".join(map(_in_namelist, value))
    return '"' + value.replace('"', '""') + '"' if isinstance(value, str) else in_fortran(value)


def _command() -> str:
    own = prefix() / "bin/wraith"
    found = str(own) if own.exists() else shutil.which("wraith")
    if found is None:
        raise RunError("formulas need the wraith command; put it on the PATH")
    return found


def _guessed_options(run: Run, fields: xarray.Dataset) -> dict[str, object]:
    """What a run of upstream's has left in its makefile, from its files where that is gone."""
    makefile = run.directory / "../src/Makefile.in"
    if makefile.exists():
        return {"makefile": makefile}
    heated, magnetic = "th" in fields, "ax" in fields or "az" in fields
    sizes = {f"n{axis}": fields.sizes[axis] for axis in "xyz"}
    if run.is_planar():
        return {"dialect": "ghost2d", "nx": sizes["nx"], "solver": "MHD" if magnetic else "HD"}
    solver = "MHD" if magnetic else "BOUSS" if heated else "HD"
    if "pr" not in fields:
        is_cube = np.allclose([fields[axis][1] * fields.sizes[axis] for axis in "xyz"], 2 * np.pi)
        return {"dialect": "ghost", "solver": solver, "arbsize": not is_cube, **sizes}
    sizes["nz"] += USUAL_CONTINUATION
    solver = "MHDBOUSS" if heated and magnetic else solver
    return {"dialect": "specter", "solver": solver, "cz": USUAL_CONTINUATION, **sizes}


@xarray.register_dataset_accessor("wraith")  # type: ignore[no-untyped-call]
class Analysis:
    """`open_run(...).wraith`. It works on the times that the dataset has, and on whole fields."""

    def __init__(self, fields: xarray.Dataset) -> None:
        if "directory" not in fields.attrs:
            raise RunError("this dataset is not of a run's fields; make it with wraith.open_run")
        self._fields = fields
        self._run = Run(fields.attrs["directory"])

    @property
    def records(self) -> dict[str, xarray.Dataset]:
        """Those that the run wrote as it went, by name."""
        return {path.stem: xarray.open_dataset(path) for path in self._run.record_files()}

    @property
    def statistics(self) -> xarray.Dataset | None:
        return self._run.statistics()

    def record(
        self,
        *fields: str,
        let: Mapping[str, object] | None = None,
        options: Mapping[str, object] | None = None,
        launcher: str = "",
        **keys: object,
    ) -> xarray.Dataset:
        """What `wraith record` gives for these formulas, with the keys of &record as keywords.

        `options` are flags of that command, and `launcher` is such as "mpiexec -n 8".
        """
        if "number" not in self._fields.coords:
            raise RunError(f"{self._run.directory} holds no fields; set tstep, or use &record")
        numbers = np.atleast_1d(self._fields.number.values)
        if options is None:
            options = {} if self._run.record else _guessed_options(self._run, self._fields)
        if [self._fields.sizes.get(axis) for axis in "zyx"] != list(self._fields.attrs["points"]):
            raise RunError("select only times before this call, and give x, y and z to the call")
        is_averaged = "t" in str(keys.get("average", "")).lower()
        # A mean takes a whole stretch of the fields at once.
        stretches = np.split(numbers, np.flatnonzero(np.diff(numbers) != 1) + 1)
        if is_averaged and len(stretches) > 1:
            raise RunError("a mean over time takes neighbouring sets of fields; select a slice")
        keys = {"name": "record", "fields": fields, **keys}
        group = ", ".join(f"{key} = {_in_namelist(value)}" for key, value in keys.items())
        command = [*shlex.split(launcher), _command(), "record", str(self._run.directory)]
        command += [*words_of({**options, "let": let}), "--record", group]
        parts = [_load(command, stretch[0], stretch[-1]) for stretch in stretches]
        return xarray.concat(parts, "time", data_vars="minimal")

    def evaluate(
        self,
        formula: str,
        let: Mapping[str, object] | None = None,
        options: Mapping[str, object] | None = None,
    ) -> xarray.DataArray:
        """A formula on the whole grid. A vector or a tensor has the dimension "component" first."""
        found = self.record(formula, let=let, options=options)
        if len(found.data_vars) == 1:
            return next(iter(found.data_vars.values())).rename(formula)
        names = [str(name).rstrip("_")[-1 if len(found.data_vars) == 3 else -2 :] for name in found]
        return found.to_array("component", formula).assign_coords(component=names)


def _load(command: list[str], first: int, last: int) -> xarray.Dataset:
    with tempfile.TemporaryDirectory() as folder:
        flags = [f"--first={first}", f"--last={last}", f"--output={Path(folder).absolute()}"]
        result = subprocess.run(
            [*command, *flags],
            capture_output=True,
            text=True,
            check=False,
            stdin=subprocess.DEVNULL,
        )
        if result.returncode != 0:
            raise RunError(re.sub(r"^.*?error: ", "", result.stderr.strip(), flags=re.DOTALL))
        return xarray.load_dataset(next(Path(folder).glob("*.nc")))
