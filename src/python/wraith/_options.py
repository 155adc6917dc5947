"""Keywords, as the flags of wraith run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from wraith.errors import InputError

FORMULA_GROUPS = ("let", "unknowns", "start", "terms", "bottom", "top", "solid")


def in_fortran(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return ".true." if value else ".false."
    if isinstance(value, list | tuple | np.ndarray):
        return ",".join(map(in_fortran, value))
    return str(value)


def assignments(given: object) -> Iterator[str]:
    if isinstance(given, Mapping):
        yield from (f"{key}={in_fortran(value)}" for key, value in given.items())
    elif isinstance(given, Sequence) and not isinstance(given, str):
        yield from map(str, given)
    else:
        yield str(given)


def words_of(options: Mapping[str, object]) -> Iterator[str]:
    for name, value in options.items():
        if value is None or value is False:
            continue
        if name == "set":
            for assignment in assignments(value):
                yield from ("--set", assignment)
        elif name in FORMULA_GROUPS:
            if not isinstance(value, Mapping):
                raise InputError(f"{name} takes a dictionary, with the keys of &{name}")
            for assignment in assignments(value):
                yield from ("--set", f"{name}.{assignment}")
        elif name == "directory":
            yield str(value)
        else:
            yield f"--{name}" if value is True else f"--{name}={value}"


def command_line(options: Mapping[str, object]) -> str:
    def quoted(word: str) -> str:
        for quote in "`'\"":
            if quote not in word:
                return quote + word + quote
        raise InputError(f"{word} has all three kinds of quote; remove one")

    return " ".join(map(quoted, words_of(options)))
