"""wraith compare."""

import shutil

import numpy as np
import pytest
from harness import BAD_INPUT, DIFFERENT, WRAITH, convection, execute, turbulence


@pytest.fixture
def runs(tmp_path):
    first = convection(tmp_path / "first")
    first.run()
    shutil.copytree(first.folder, tmp_path / "second")
    return first, convection(tmp_path / "second")


def compare(runs, *flags, status=0):
    return execute([WRAITH, "compare", *(run.folder for run in runs), *flags], ".", status=status)


def line_of(name, report):
    return next(line for line in report.splitlines() if line.startswith(name))


def test_the_largest_difference_of_a_field_is_held_to_the_tolerance(runs):
    th = runs[1].read("th", 2)
    th[5, 3, 2] += 1e-5
    th.tofile(runs[1].path("th", 2))
    assert line_of("th", compare(runs, status=DIFFERENT)).split()[1::2] == ["1.00e-05", "DIFFERS"]
    compare(runs, "--tolerance", 1e-3)
    np.full_like(th, np.nan).tofile(runs[1].path("th", 2))
    compare(runs, "--tolerance", 1e3, status=DIFFERENT)


@pytest.mark.parametrize(("column", "status", "mark"), [(2, DIFFERENT, "DIFFERS"), (3, 0, "known")])
def test_a_known_difference_is_marked_and_passes(runs, column, status, mark):
    rows = runs[1].series("balance")
    rows[1, column - 1] *= 1.28
    np.savetxt(runs[1].folder / "balance.txt", rows)
    assert mark in line_of(f"balance column {column}", compare(runs, status=status))


def test_a_run_that_lacks_files_passes_only_with_common(runs):
    runs[1].path("vz", 2).unlink()
    assert "only in" in line_of("vz", compare(runs, status=DIFFERENT))
    compare(runs, "--common")


def test_layouts_and_precisions_may_differ(tmp_path):
    runs = [turbulence(tmp_path / name, precision=name) for name in ("single", "double")]
    runs[0].set("parameter", sstep=10).run("--iolib", "posix", ranks=3)
    runs[1].set("parameter", sstep=10).set("wraith", netcdf=True).run()
    for path in runs[1].out.glob("*.out"):
        path.unlink()
    report = compare(runs)
    assert 1e-9 < float(line_of("az", report).split()[2]) < 1e-5
    assert "kspectrum column 2" in report
    compare(runs, "--tolerance", 1e-12, status=DIFFERENT)


def test_folders_with_nothing_in_common_are_refused(runs, tmp_path):
    execute([WRAITH, "compare", runs[0].folder, tmp_path], ".", status=BAD_INPUT)
