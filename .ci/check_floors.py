"""Checks that includes point down the floors of src/cpp, and that no floor below compat knows a
dialect."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the top down, as in docs/architecture.md.
FLOORS = [
    "commands",
    "api",
    "run",
    "compat",
    "output",
    "particles",
    "stepping",
    "problem",
    "formula",
    "io",
    "sweeps",
    "algebra",
    "grid",
    "backend",
    "support",
]
DIALECT = re.compile(
    r"\b(\w*(?:dialect|ghost|specter|legacy_values)\w*|(?-i:Solver|Configuration))\b", re.IGNORECASE
)
NOT_CODE = re.compile(r'//.*|"(?:\\.|[^"\\])*"')


def faults(path: Path, floor: str) -> Iterator[str]:
    for number, line in enumerate(path.read_text().splitlines(), 1):
        included = re.match(r'#include "(\w+)/', line)
        if included and FLOORS.index(included[1]) < FLOORS.index(floor):
            yield f"{path}:{number}: {floor} includes from {included[1]}, which lies above it"
        word = DIALECT.search(NOT_CODE.sub("", line))
        if word and FLOORS.index(floor) > FLOORS.index("compat"):
            yield f"{path}:{number}: {word[0]} belongs in compat or above"


def main() -> int:
    root = Path(__file__).parent.parent / "src/cpp"
    paths = [path for path in sorted(root.glob("*/**/*")) if path.suffix in (".cpp", ".hpp", ".cu")]
    found = [fault for path in paths for fault in faults(path, path.relative_to(root).parts[0])]
    print("\n".join(found) or f"The {len(paths)} sources keep to their floors.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
