"""The former name of `wraith.plot` and `wraith.open_run`, under which scripts keep working."""

import sys

from wraith import fields, run
from wraith.fields import open_run
from wraith.plot import cli, particles, profiles, series, slices, spectra, style

for _module in (cli, fields, particles, profiles, run, series, slices, spectra, style):
    sys.modules[f"{__name__}.{_module.__name__.rpartition('.')[2]}"] = _module

__all__ = ["open_run"]
