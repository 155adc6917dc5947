"""A reader, a kill or a full disk never ends a run's future, nor damages what it has stored."""

import resource
import shutil

import netCDF4
import numpy as np
import pytest
import xarray
from harness import FAILED_WRITE, PROGRAMS, ROOT, WRAITH, execute, turbulence

RESUME = ("--particles", "lag", "--resume")
# Open MPI's own files must not meet the limit.
NO_FILES_OF_MPI = {"PMIX_MCA_gds": "hash", "OMPI_MCA_ess_singleton_isolated": "1"}


def tracers(folder, count=20):
    case = turbulence(folder, "HD", (8, 8, 8)).schedule(0.01, 2, outputs=2)
    case.set("plagpart", maxparts=count, lgmult=2, dopacc=0)
    return case.set("wraith", netcdf=True, checkpoint=2)


def paths(folder):
    return xarray.load_dataset(folder / "out/trajectories.nc")


def limit(kilobytes):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1024 * kilobytes,) * 2)


def test_a_reader_neither_stops_a_run_nor_costs_it_records(tmp_path):
    case = tracers(tmp_path)
    case.run(*RESUME)
    with netCDF4.Dataset(case.out / "trajectories.nc") as reader:
        seen = reader["x"][:]
        case.set("parameter", step=9).run(*RESUME, ranks=3)
        assert np.array_equal(reader["x"][:5], seen)
    assert paths(tmp_path).time.values == pytest.approx(np.arange(9) / 100)


def test_a_kill_at_any_write_leaves_whole_records(tmp_path):
    killer = tmp_path / "kill_at_write.so"
    execute(
        ["cc", "-shared", "-fPIC", PROGRAMS / "kill_at_write.c", "-o", killer, "-ldl"], tmp_path
    )
    tracers(tmp_path / "whole").run(*RESUME)
    expected = paths(tmp_path / "whole")

    # A record takes eight writes, so these cover the fourth. Each run is killed one write later.
    case = tracers(tmp_path / "killed")
    for write in (25, *range(10, 17)):
        case.run(*RESUME, env={"LD_PRELOAD": str(killer), "KILL_AT": str(write)}, status=-9)
        assert paths(case.folder).equals(expected.isel(time=slice(3)))
    case.run(*RESUME)
    assert paths(case.folder).equals(expected)
    assert np.array_equal(case.series("balance")[:, 0], [0, 0.02, 0.04])


def test_a_full_disk_is_a_failed_write_from_which_a_run_goes_on(tmp_path):
    case = tracers(tmp_path, 4000)
    printed = case.run(*RESUME, env=NO_FILES_OF_MPI, preexec_fn=limit(820), status=FAILED_WRITE)
    assert "trajectories.nc" in printed
    assert paths(tmp_path).x.shape == (4, 4000)
    case.run(*RESUME)
    assert paths(tmp_path).x.shape == (5, 4000)


def test_a_netcdf_file_that_does_not_fit_is_a_failed_write_too(tmp_path):
    case = tracers(tmp_path).set("wraith", checkpoint=0)
    assert ".nc" in case.run(env=NO_FILES_OF_MPI, preexec_fn=limit(20), status=FAILED_WRITE)


def test_paths_of_format_version_1_are_carried_over(tmp_path):
    stored = shutil.copytree(ROOT / "tests/fixtures/tracers-version-1", tmp_path / "stored")
    before = paths(stored)
    execute([WRAITH, "run", *RESUME, "--set", "parameter.step=9"], stored, ranks=2)
    after = paths(stored)
    assert after.time.values == pytest.approx(np.arange(9) / 100)
    assert after.isel(time=slice(5)).equals(before)
    assert np.abs(after.x.diff("time")).max() < 0.05
    assert np.fromfile(stored / "out/xlg.00000006.lag", np.float32)[1] == pytest.approx(0.05)
