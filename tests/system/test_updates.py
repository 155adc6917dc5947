"""Fragments that run during the time loop see and change what they would upstream."""

import numpy as np
import pytest
from harness import Case, distance

LAYER = """
do k = ksta, kend
  R1(:, :, k) = merge(f0, 0*f0, k == 3)
end do
call fftp3d_real_to_complex(planrc, R1, fx, MPI_COMM_WORLD)
fy = 0; fz = 0
"""
NOISE = """
do k = ksta, kend; do j = 1, ny; do i = 1, nx
  R1(i, j, k) = {amplitude}*sin(real(i*i*j + k*k*k*t + i*k, GP))
end do; end do; end do
call fftp3d_real_to_complex(planrc, R1, C1, MPI_COMM_WORLD)
"""


def with_fragments(folder, rand, solver="HD", size=(12, 10, 20), precision="double", **fragments):
    case = Case(folder, solver, size, precision=precision).set("velocity", nu=0.02, f0=1.0)
    case.set("scalar", kappa=0.02).set("rotation", omegaz=0.0)
    for name, text in fragments.items():
        (case.folder / f"{name}.f90").write_text(text)
    case.flags += ["--user", "."]
    return case.schedule(1 / 64, 12).set("parameter", rand=rand, cort=1 / 16, cstep=2)


@pytest.mark.parametrize("rand", [1, 2, 3])
def test_pruning_changes_no_file_even_across_a_resume(tmp_path, rand):
    fragments = {
        "initialv": NOISE.format(amplitude=0.3) + "vy = C1\n",
        "initialfv": LAYER + NOISE.format(amplitude=0.5) + "if (t > 1) fz = C1 + fxold*tind\n",
        "incscheme": "call normalize(fx, fy, fz, f0, 1, MPI_COMM_WORLD)\n"
        + NOISE.format(amplitude=0.1)
        + "if (t == 5) vz = vz + C1 + M2/100\n",
    }
    pruned, whole = (with_fragments(tmp_path / name, rand, **fragments) for name in "pw")
    whole.set("status", mean=1).set("wraith", prune=False).run()
    pruned.set("status", mean=1).run("--resume", "--set", "parameter.step=3", ranks=3)
    pruned.run("--resume", ranks=3)
    pruned.command("compare", ".", whole.folder, "--tolerance", 1e-12)
    assert np.abs(np.fft.fftn(pruned.read("mean_vy", 2))[10]).max() > 0.1


def test_a_weak_mean_keeps_its_small_scales_in_single_precision(tmp_path):
    start = (
        "R1 = 0; R1(2, :, :) = 1e-25\ncall fftp3d_real_to_complex(planrc, R1, th, MPI_COMM_WORLD)"
    )
    case = with_fragments(tmp_path, 0, "PHD", precision="single", initials=start)
    case.set("velocity", f0=0).set("status", mean=1).run()
    nyquist = np.fft.fft(case.read("mean_th", 2).astype(float))[0, 0, 6]
    assert nyquist.real * 1e25 == pytest.approx(-2 / 13, rel=1e-4)


def test_coefficients_and_dt_take_effect_at_once(tmp_path):
    start = "do k = ksta, kend\nR1(:, :, k) = cos(2*pi*(k - 1)/nz)\nend do\n"
    start += "call fftp3d_real_to_complex(planrc, R1, vx, MPI_COMM_WORLD)"
    scheme = "if (t == 5) then\nnu = 0.5_GP; omegaz = 2; dt = dt/2; mu = 1e9; cstep = 1\nend if"
    case = with_fragments(tmp_path, 3, "ROTH", initialv=start, incscheme=scheme)
    summary = case.set("velocity", f0=0).run("--ord", 4, "--resume", "--set", "parameter.step=8")
    assert "cstep to 1, which has no effect" in summary
    case.run("--ord", 4, "--resume")
    turned = np.cos(case.z) * np.exp(-0.02 * 4 / 64 - (0.5 + 4j) * 8 / 128)
    assert distance(case.read("vx", 2) + 1j * case.read("vy", 2), turned) < 1e-8
    assert case.series("balance")[-1, 0] == 12 / 128  # upstream's (t - 1) dt


def test_fragments_see_the_counters_of_upstreams_main_program(tmp_path):
    scheme = (
        "if (myrank == 0) print '(a, 6i3, 1x, a)', 'seen', t, tind, sind, timet, timec, times, ext"
    )
    scheme += "\npind = ihcpu1*0; bbenchexist = .true.; rmp = bvfreq + xmom; kmax = 1"
    case = with_fragments(tmp_path, 3, incscheme=scheme).set("parameter", sstep=5, cstep=3)
    summary = case.set("velocity", f0=0).run()
    assert "seen  1  0  0 12  3  5 0000" in summary
    assert "seen  9  1  2  8  2  3 0001" in summary
    assert summary.count("has changed the wavenumbers, kmax") == 1


def test_an_initial_field_sees_the_whole_of_a_blended_force(tmp_path):
    case = with_fragments(tmp_path, 2, initialfv=LAYER, initialv="vx = fx")
    case.run()
    assert distance(case.read("vx", 1), np.arange(20)[:, None, None] == 2) < 1e-13
