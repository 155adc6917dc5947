"""Pictures of a Wraith, SPECTER or GHOST run.

>>> wraith.plot("my-run", only=["slice"], field="vz")
"""

from __future__ import annotations

import os
import sys
from pathlib import Path
from types import ModuleType


def draw(directory: str | os.PathLike[str] = ".", **options: object) -> list[Path]:
    """Does what `wraith plot` does, with its flags as keywords, and gives the files it wrote."""
    from wraith.plot import cli

    words = [os.fspath(directory)]
    for name, value in options.items():
        values = [str(each) for each in (value if isinstance(value, list | tuple) else [value])]
        groups = [[each] for each in values] if name == "reference" else [values]
        words += [word for group in groups for word in (f"--{name}", *group)]
    return list(cli.draw(cli.parse(words)))


class _Callable(ModuleType):
    """Lets the module's name stand for `draw` too."""

    __call__ = staticmethod(draw)


sys.modules[__name__].__class__ = _Callable
