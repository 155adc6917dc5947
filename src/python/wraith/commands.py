"""The commands that pip installs. Each hands its process over to the engine's own."""

from __future__ import annotations

import os
import sys

from wraith._library import load, prefix
from wraith.errors import ResourceError


def become(name: str) -> None:
    try:
        load()  # for a better message than the loader's
    except ResourceError as error:
        print(f"{name}: error: {error}", file=sys.stderr)
        sys.exit(5)
    os.environ.setdefault("WRAITH_PYTHON", sys.executable)
    program = prefix() / "bin" / name
    os.execv(program, [str(program), *sys.argv[1:]])


def wraith() -> None:
    become("wraith")


def wraith_fc() -> None:
    become("wraith-fc")
