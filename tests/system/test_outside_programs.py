"""What Slurm, Open MPI, make and the viewers of NetCDF files expect."""

import os
import re

import netCDF4
import numpy as np
import pytest
from harness import BAD_INPUT, MPIEXEC, ROOT, WRAITH, WRAITH_FC, Case, execute, turbulence


def test_tasks_that_mpi_does_not_join_are_refused(tmp_path):
    case = turbulence(tmp_path, "HD")
    tasks = {"SLURM_STEP_NUM_TASKS": "2"}
    assert "--mpi=pmix" in case.run(env=tasks, status=BAD_INPUT)
    assert not any(case.out.iterdir())
    case.run(env=tasks, ranks=2)


def test_the_job_script_asks_for_pmix(tmp_path):
    (tmp_path / "srun").write_text('#!/bin/sh\necho "$@"\n')
    (tmp_path / "srun").chmod(0o755)
    slurm = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "SLURM_CPUS_PER_TASK": "4"}
    assert "--mpi=pmix" in execute([ROOT / "tools/slurm-job.sh"], tmp_path, env=slurm).split()


def test_the_advised_binding_is_one_that_open_mpi_takes(tmp_path):
    if len(os.sched_getaffinity(0)) < 2 or "Open" not in execute([MPIEXEC, "--version"], tmp_path):
        pytest.skip("needs Open MPI and two cores")
    command = [
        MPIEXEC,
        "-n",
        1,
        "--bind-to",
        "core",
        WRAITH,
        *turbulence(tmp_path).arguments("--check"),
    ]
    mapping = re.search(r"--map-by (\S+)THREADS", execute(command, tmp_path, threads=2))[1]
    execute([MPIEXEC, "-n", 1, "--map-by", f"{mapping}1", "true"], tmp_path)


def test_a_makefile_cannot_touch_the_tree(tmp_path):
    tree = tmp_path / "src"
    tree.mkdir()
    files = {
        "Makefile.in": f"NX = 8\nNY = 8\nNZ = 8\nSOLVER = HD\nHERE = {tree}\n",
        "Makefile": "include Makefile.in\nSTAMP := $(shell touch $(HERE)/stamp ../stamp)\n"
        "all:\n\t+rm main.f90\n\t$(FC) -c $(HERE)/main.f90\n\t$(FC) main.o -o ../bin/HD\n"
        "depend.mk: main.f90\n\t$(FC) -M main.f90 > depend.mk\ninclude depend.mk\n",
        "depend.mk": "main.o: main.f90\n",
        "main.f90": "program main\nprint *, 42\nend program\n",
    }
    for name, text in files.items():
        (tree / name).write_text(text)
    execute([WRAITH_FC, "--makefile", "Makefile.in", "-O0"], tree)
    assert {path.name: path.read_text() for path in tree.iterdir()} == files
    assert not (tmp_path / "stamp").exists()
    assert execute([tmp_path / "bin/HD"], tmp_path).split() == ["42"]


def test_a_run_of_the_2d_code_has_the_dimensions_of_any_other(tmp_path):
    case = Case(tmp_path, "HD", (16, 16, 1)).set("velocity", nu=0.01, u0=1.0, kdn=1, kup=3)
    case.flags[1] = "ghost2d"
    case.set("initial_conditions", iclist="random_v").set("wraith", netcdf=True).schedule(0.01, 2)
    case.run(ranks=3)
    raw = case.out / "ps.002.out"
    expected = np.fromfile(raw)
    with netCDF4.Dataset(case.out / "fields.002.nc") as file:
        assert file["ps"].dimensions == ("time", "z", "y", "x")
        assert np.array_equal(file["ps"][:], expected.reshape(1, 1, 16, 16))
        # With an axis, CF would take these for a longitude and a latitude.
        assert not any("axis" in file[name].ncattrs() for name in "xyz")
        assert (file["time"].axis, file["time"].standard_name) == ("T", "time")
        assert netCDF4.num2date(60, file["time"].units).minute == 1
    raw.unlink()
    case.command("convert", "--to", "raw", ranks=2)
    assert np.array_equal(np.fromfile(raw), expected)


def test_a_cuda_toolkit_that_is_too_old_is_refused(tmp_path):
    """A stand-in for CUDA 11.8 meets the build's own request for the toolkit."""
    request = re.search(
        r"find_package\(CUDAToolkit.*?\)", (ROOT / "cmake/Dependencies.cmake").read_text()
    )
    (tmp_path / "FindCUDAToolkit.cmake").write_text(
        "include(FindPackageHandleStandardArgs)\n"
        "find_package_handle_standard_args(CUDAToolkit REQUIRED_VARS FOUND VERSION_VAR FOUND)\n"
    )
    (tmp_path / "find.cmake").write_text(f"set(CMAKE_MODULE_PATH {tmp_path})\n{request[0]}\n")
    execute(["cmake", "-DFOUND=12.0", "-P", "find.cmake"], tmp_path)
    assert "11.8" in execute(["cmake", "-DFOUND=11.8", "-P", "find.cmake"], tmp_path, status=1)
