"""Where a run keeps its files, and how its text files read."""

from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import xarray
from numpy.typing import NDArray

from wraith._options import FORMULA_GROUPS

Array = NDArray[np.float64]
FORMAT_VERSION = 2

# Fortran's columns may touch, and a three-digit exponent displaces the E.
NUMBER = re.compile(r"([-+]?\d*\.\d*)(?:[EeDd]?([-+]\d+)(?![.\d]))?")


class RunError(Exception):
    """Something that the user can cure; the message says how."""


def read_table(path: Path) -> Array:
    """The rows of a text file. A last row that is still being written is left out."""
    rows = [
        [float(f"{digits}e{exponent or 0}") for digits, exponent in NUMBER.findall(line)]
        for line in path.read_text(errors="replace").splitlines()
    ]
    return np.array([row for row in rows if row and len(row) == len(rows[0])], ndmin=2)


def read_record(path: Path) -> dict[str, dict[str, str]]:
    """run.nml, which has one key on each line, by group and key."""
    groups: dict[str, dict[str, str]] = {}
    keys: dict[str, str] = {}
    for line in path.read_text(errors="replace").splitlines():
        if line.startswith("&"):
            keys = groups.setdefault(line[1:], {})
        elif line.startswith(" "):
            key, _, value = line.strip().partition(" = ")
            keys[key] = value[1:-1].replace('""', '"') if value.startswith('"') else value
    if int(groups["run"]["format"]) > FORMAT_VERSION:
        raise RunError(f"{path} is of a later format; use a newer Wraith")
    return groups


class Log:
    """outputs.log: the time of each set of files, and the fields of a future that was left."""

    def __init__(self, folder: Path) -> None:
        self.times: dict[str, dict[int, float]] = defaultdict(dict)
        self.abandoned: set[int] = set()
        self.on_chebyshev_points: set[int] = set()
        path = folder / "outputs.log"
        for line in (path.read_text() if path.exists() else "").split("\n")[:-1]:
            match line.split():
                case ["fresh"]:
                    self.abandoned = set(self.times["fields"])
                case ["after", "fields", last]:
                    self.abandoned |= {each for each in self.times["fields"] if each > int(last)}
                    self.abandoned.discard(int(last))
                case ["chebyshev", number]:
                    self.on_chebyshev_points.add(int(number))
                case [kind, number, time, _]:
                    self.times[kind][int(number)] = float(time)
                    if kind == "fields":
                        self.abandoned.discard(int(number))
                        self.on_chebyshev_points.discard(int(number))


class Run:
    """A run's directory. What it ran with comes from its record, or else from its input file."""

    def __init__(self, directory: Path | str) -> None:
        self.directory = Path(directory)
        if not self.directory.is_dir():
            raise RunError(f"{directory} is not a folder; name a run's directory")
        record = self.directory / "run.nml"
        self.record = read_record(record) if record.exists() else {}
        source = self.directory / "parameter.inp"
        source = source if source.exists() else self.directory / "parameter.txt"
        data = source.read_bytes() if source.exists() else b""
        text = data.replace(b"\0", b"").decode(errors="replace")  # UTF-16 too
        self._input = re.sub(r"!.*", "", text)

        self.field_folder = self._folder("field_folder", "fodir", "odir", usual="out")
        self.text_folder = self._folder("text_folder", "todir")
        has_own = self.setting("particle_folder") or self.setting("podir")
        self.particle_folder = (
            self._folder("particle_folder", "podir") if has_own else self.field_folder
        )
        self.log = Log(self.field_folder)

    def _folder(self, *keys: str, usual: str = ".") -> Path:
        names = [*map(self.setting, keys), usual, "."]
        return next(path for name in names if name and (path := self.directory / name).is_dir())

    def setting(self, key: str) -> str:
        """The last value that the run gave a key, or nothing."""
        if self.record:
            groups = [
                keys
                for name, keys in self.record.items()
                if name not in FORMULA_GROUPS and not name.startswith("record_")
            ]
            return next((keys[key] for keys in reversed(groups) if key in keys), "")
        pattern = rf"""\b{key}\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s,/]+))"""
        found = re.findall(pattern, self._input, re.IGNORECASE)
        return "".join(found[-1]).strip() if found else ""

    def conducting_slope(self) -> float:
        """Between walls theta is measured from the conducting profile, which has this slope."""
        if self.record:
            return float(self.setting("conducting_slope"))
        gama, xtemp = (self.setting(key).lower().replace("d", "e") for key in ("gama", "xtemp"))
        return -float(gama or 0) * float(xtemp or 1)

    def time_of(self, kind: str, number: int) -> float | None:
        """Of a set of "fields" or "spectra": as it was logged, or else as upstream numbers them."""
        interval = self.time_between("tstep" if kind == "fields" else "sstep")
        return self.log.times[kind].get(number, (number - 1) * interval if interval else None)

    def time_between(self, interval_key: str) -> float | None:
        # The coefficient dt is divided by mult, but the interval is not multiplied.
        dt = self.record.get("parameter", {}).get("dt") or self.record.get("status", {}).get("dt")
        try:
            return float((dt or self.setting("dt")).lower().replace("d", "e")) * int(
                self.setting(interval_key)
            )
        except ValueError:
            return None

    def is_planar(self) -> bool:
        """Whether the fields are of the 2D code, which alone has no z."""
        if self.record:
            return self.setting("dimensions") == "2"
        heights = self.text_folder / "z.txt"
        if heights.exists():
            return len(read_table(heights)) == 1
        names = {path.name.split(".")[0] for path in self.field_folder.glob("*.out")}
        is_old = not (self.directory / "parameter.inp").exists()
        return "ps" in names or (is_old and "vy" in names and "vz" not in names)

    def kept_share(self) -> float:
        """Of the horizontal wavenumbers up to half the points, the share that the run keeps."""

        def is_on(key: str) -> bool:
            return self.setting(key).lower().lstrip(".")[:1] in ("t", "1")

        has_walls = self.setting("has_walls") == "1" if self.record else bool(self.setting("tdir"))
        if has_walls and not is_on("dealias"):
            return 1
        return 2 / 3 * (2**0.5 if is_on("phase_shift") else 1)

    def record_files(self, folder: str = ".") -> list[Path]:
        """Those of &record, without any that were set aside."""
        found = []
        for path in sorted((self.field_folder / folder).glob("*.nc")):
            if "." not in path.stem and path.stem not in ("statistics", "trajectories"):
                with xarray.open_dataset(path) as file:
                    found += [path] if file.attrs.get("title") == "Wraith record" else []
        return found

    def statistics(self) -> xarray.Dataset | None:
        path = self.field_folder / "statistics.nc"
        return xarray.load_dataset(path) if path.exists() else None
