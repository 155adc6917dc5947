"""Where a run keeps its files, and how its text files read."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np
import xarray
from numpy.typing import NDArray

Array = NDArray[np.float64]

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


class Run:
    """A run's directory."""

    def __init__(self, directory: Path | str) -> None:
        self.directory = Path(directory)
        if not self.directory.is_dir():
            raise RunError(f"{directory} is not a folder; name a run's directory")
        source = self.directory / "parameter.inp"
        source = source if source.exists() else self.directory / "parameter.txt"
        data = source.read_bytes() if source.exists() else b""
        text = data.replace(b"\0", b"").decode(errors="replace")  # UTF-16 too
        self._input = re.sub(r"!.*", "", text)

        folders = [self.setting("fodir"), self.setting("odir"), "out", "."]
        candidates = [self.directory / name for name in folders if name]
        self.field_folder = next(folder for folder in candidates if folder.is_dir())
        self.text_folder = self.directory / (self.setting("todir") or ".")

    def setting(self, key: str) -> str:
        """The last value that parameter.inp gives a key, or nothing."""
        pattern = rf"""\b{key}\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s,/]+))"""
        found = re.findall(pattern, self._input, re.IGNORECASE)
        return "".join(found[-1]).strip() if found else ""

    def time_between(self, interval_key: str) -> float | None:
        try:
            return float(self.setting("dt").lower().replace("d", "e")) * int(
                self.setting(interval_key)
            )
        except ValueError:
            return None

    def is_planar(self) -> bool:
        """Whether the fields are of the 2D code, which alone has no z."""
        heights = self.text_folder / "z.txt"
        if heights.exists():
            return len(read_table(heights)) == 1
        names = {path.name.split(".")[0] for path in self.field_folder.glob("*.out")}
        is_old = not (self.directory / "parameter.inp").exists()
        return "ps" in names or (is_old and "vy" in names and "vz" not in names)

    def statistics(self) -> xarray.Dataset | None:
        path = self.field_folder / "statistics.nc"
        return xarray.load_dataset(path) if path.exists() else None
