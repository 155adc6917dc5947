"""GHOST 1 and SPECTER's 2020 release, and programs that bring routines of their own."""

import numpy as np
from harness import PROGRAMS, WRAITH_FC, Case, distance, execute

GHOST_1 = "N = 8\nSOLVER = ROTH\nPRECISION = DOUBLE\nORD = 4\n"
FRAGMENT = """
do k = ksta, kend
  R1(1:n, 1:n, k) = cos(ka(3)*2*pi*(k - 1)/n)
end do
call fftp3d_real_to_complex(planrc, R1, vx, MPI_COMM_WORLD)
vx = vx*ka2*omega
"""


def test_a_ghost_1_folder_runs_as_it_is(tmp_path):
    case = Case(tmp_path, "ROTH", (8, 8, 8))
    del case.groups["grid"], case.groups["pdes"], case.groups["boxparams"]
    case.set("velocity", nu=0).set("rotation", omega=0.5).schedule(0.01, 10)
    (tmp_path / "parameter.inp").rename(tmp_path / "parameter.txt")
    (tmp_path / "Makefile.in").write_text(GHOST_1)
    (tmp_path / "initialv.f90").write_text(FRAGMENT)
    case.command("run", "--makefile", "Makefile.in", "--user", ".", ranks=3)
    assert distance(case.read("vy", 2), -2 * np.cos(2 * case.z) * np.sin(0.1)) < 1e-10


def test_a_program_with_its_own_grid_module_gets_layer_1(tmp_path):
    case = Case(tmp_path, "HD", (8, 8, 8))
    case.write(1, vx=np.sin(case.x - 2 * case.y + 3 * case.z))
    (tmp_path / "Makefile.in").write_text(GHOST_1)
    execute([WRAITH_FC, "--makefile", "Makefile.in", PROGRAMS / "own_operators.F90"], tmp_path)
    execute(["./a.out"], tmp_path, ranks=3)
    assert distance(case.read("slope", 1), 3 * np.cos(case.x - 2 * case.y + 3 * case.z)) < 1e-13


def test_a_program_of_2020_with_its_own_energy(tmp_path):
    case = Case(tmp_path, "HD", (8, 4, 64), cz=25)
    shear = np.cos(3 * case.x) + np.cos(case.x)
    case.write(1, vy=shear + case.z**2 * np.cos(case.y), vz=2 * case.z * np.sin(case.y))
    flags = ["--solver", "CHANNEL", "--nx", 8, "--ny", 4, "--nz", 64, "--cz", 25]
    execute([WRAITH_FC, *flags, PROGRAMS / "specter_2020.f90"], tmp_path)
    execute(["./a.out"], tmp_path, ranks=3)
    assert distance(case.read("vy", 2), np.sqrt(2) * shear) < 1e-5
    row = case.series("diagnostic")[0]
    assert row[[0, 2, 3]].round(4).tolist() == [1, 2, 2]
    assert row[4:].max() < 1e-20
