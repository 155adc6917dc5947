"""Users' Fortran fragments, compiled into a cached plug-in."""

import shutil
import stat
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from harness import BAD_INPUT, BUILD, INPUTS, PROGRAMS, ROOT, WRAITH, Case, distance, execute

SHEAR = """
do k = ksta, pkend
  R1(:, :, k) = {amplitude}*sin(pi*z(k))
end do
call fftp3d_real_to_complex(planrc, R1, vx, MPI_COMM_WORLD)
vy = 0
vz = 0
"""


@pytest.fixture
def case(tmp_path):
    case = Case(tmp_path / 'Ana\'s "run" $HOME; größe', "HD", (8, 4, 64), cz=25)
    (case.folder / "initialv.f90").write_text(SHEAR.format(amplitude="u0"))
    return case.set("velocity", nu=0.1, u0=2.0).schedule(1e-3, 10)


def test_the_plug_in_is_built_once_and_again_when_its_source_changes(case, tmp_path):
    cache = {"WRAITH_CACHE": str(tmp_path / "my cache")}
    flags = ["--user", case.folder]
    with ThreadPoolExecutor() as jobs:
        checks = list(jobs.map(lambda _: case.run(*flags, "--check", env=cache), range(2)))
    assert "compiling" in "".join(checks).lower()
    assert stat.S_IMODE((tmp_path / "my cache").stat().st_mode) == 0o700

    summary = case.run(*flags, ranks=3, env=cache)
    assert "compiling" not in summary.lower()
    assert "no initialfv.f90" in summary
    assert (
        distance(case.read("vx", 2), 2 * np.sin(np.pi * case.z) * np.exp(-1e-3 * np.pi**2)) < 1e-5
    )

    (case.folder / "initialv.f90").write_text(SHEAR.format(amplitude="3"))
    case.run(*flags, env=cache)
    assert distance(case.read("vx", 1), 3 * np.sin(np.pi * case.z)) < 1e-9


def test_a_compile_error_names_the_users_file_and_line(case):
    (case.folder / "initialv.f90").write_text("vx = 0\n\nvy = no_such_name\n")
    assert "initialv.f90:3" in case.run("--user", ".", ranks=2, status=BAD_INPUT)


def test_a_force_that_is_not_finite_is_refused(case):
    (case.folder / "initialfv.f90").write_text("fx = f0/vparam9\n")
    assert "forces are not finite" in case.run("--user", ".", status=BAD_INPUT)


def test_a_users_scheme_updates_the_force(tmp_path):
    case = Case(tmp_path, "HD", (8, 8, 8)).set("velocity", nu=0, f0=1.0, kdn=1, kup=1)
    (tmp_path / "incscheme.f90").write_text("fx = 2*fx\nfy = 2*fy\nfz = 2*fz\n")
    case.set("forcing", forces="abc_fv").schedule(0.125, 4).set("parameter", rand=3, cort=0.25)
    case.run("--user", ".")
    assert case.series("balance")[-1, 1] == pytest.approx((0.25 * 2 + 0.25 * 4) ** 2)


@pytest.mark.parametrize("name", ["fragments-convection", "fragments-dynamo"])
def test_shipped_fragments_give_the_amplitude_asked_for(tmp_path, name):
    folder = shutil.copytree(INPUTS / name, tmp_path / name)
    execute([WRAITH, "run", "--user", ".", "--set", "parameter.step=1"], folder, ranks=3)
    file, column = ("scalar.txt", 1) if "convection" in name else ("energy.txt", 2)
    assert np.loadtxt(folder / file)[column] == pytest.approx(1e-4, rel=1e-5)


def test_simulations_with_the_same_fragments_keep_their_own_variables(tmp_path):
    case = Case(tmp_path, "HD", (8, 8, 8)).set("velocity", nu=0, f0=1.0, kdn=1, kup=1)
    (tmp_path / "incscheme.f90").write_text(
        "if (t == 1) rmp = 0\nrmp = rmp + 1\ncall normalize(fx, fy, fz, rmp, 1, MPI_COMM_WORLD)\n"
    )
    case.set("forcing", forces="abc_fv").schedule(0.125, 4).set("parameter", rand=3, cort=0.125)
    library = BUILD / "lib"
    flags = [f"-I{ROOT}/src/cpp/api/include", f"-L{library}", f"-Wl,-rpath,{library}", "-lwraith"]
    execute(["mpicc", PROGRAMS / "two_simulations.c", *flags], tmp_path)
    energies = [float(word) for word in execute(["./a.out"], tmp_path, ranks=2).split()]
    assert energies == pytest.approx([(10 / 8) ** 2] * 2)
