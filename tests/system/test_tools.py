"""The benchmark runs and reports; nothing here judges a time."""

import sys

from harness import ROOT, WRAITH, execute


def test_the_benchmark_alternates_with_the_named_executable(tmp_path):
    other = tmp_path / "HD"
    other.write_text("#!/bin/sh\necho 8 8 48 4 1 1 0 0 1234.0 > benchmark.txt\n")
    other.chmod(0o755)
    flags = ["--wraith", WRAITH, "--upstream", other, "--grid", 8, 8, 48, "--cz", 25]
    command = [sys.executable, ROOT / "tools/benchmark.py", *flags, "--rounds", 2, "--diagnostics"]
    rows = [line.split() for line in execute(command, tmp_path).splitlines()[1:]]
    names = ["Wraith", "upstream", "cstep=5", "stats_step=10", "stats_step=1"]
    assert [row[0] for row in rows] == names
    assert float(rows[1][1]) == 1234
