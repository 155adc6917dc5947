"""The benchmark runs and reports; nothing here judges a time."""

import re
import sys

from harness import MPIEXEC, ROOT, WRAITH, convection, execute


def test_the_benchmark_alternates_with_the_named_executable(tmp_path):
    other = tmp_path / "HD"
    other.write_text("#!/bin/sh\necho 8 8 48 4 1 1 0 0 1234.0 > benchmark.txt\n")
    other.chmod(0o755)
    flags = ["--wraith", WRAITH, "--upstream", other, "--grid", 8, 8, 48, "--cz", 25]
    flags += ["--rounds", 2, "--scaling", "--mpiexec", MPIEXEC]
    flags += ["--larger", 16, 8, 48, "--diagnostics"]
    report = execute([sys.executable, ROOT / "tools/benchmark.py", *flags], tmp_path)
    rows = [re.split(r"\s\s+", line) for line in report.splitlines()[1:]]
    names = ["Wraith", "upstream", "2 ranks", "by messages", "2 threads", "larger grid"]
    names += ["cstep=5", "cstep=1", "stats_step=10", "stats_step=1"]
    assert [row[0] for row in rows] == names
    assert float(rows[1][1]) == 1234


def test_the_span_benchmark_sets_the_schemes_side_by_side(tmp_path):
    convection(tmp_path).set("wraith", scheme="rk3").run()
    flags = [tmp_path, "--span", 0.5, "--rounds", 1, "--wraith", WRAITH]
    report = execute([sys.executable, ROOT / "tools/benchmark_span.py", *flags], tmp_path)
    rows = [re.split(r"\s\s+", line) for line in report.splitlines()[1:]]
    assert [row[0] for row in rows] == ["upstream's", "rk3", "rk4", "rk3, dealiased"]
    assert abs(float(rows[1][3].rstrip("%"))) < 1
