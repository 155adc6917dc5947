"""What surrounds a run on Chebyshev points: ranks, restarts, tools, statistics and particles."""

import sys

import netCDF4
import numpy as np
import pytest
from harness import BAD_INPUT, ROOT, Case, convection, distance
from test_chebyshev import lively

sys.path.insert(0, str(ROOT / "src/python"))


def crowded(folder, **options):
    return convection(folder, basis="chebyshev", **options)


@pytest.mark.parametrize("size", [(16, 8, 48), (16, 1, 42)])
def test_ranks_and_threads_give_the_same_numbers(tmp_path, size):
    one, many = (crowded(tmp_path / name, size=size).schedule(0.02, 20) for name in ("one", "many"))
    one.run()
    many.run(ranks=3, threads=2)
    one.command("compare", ".", many.folder, "--tolerance", 1e-10)


@pytest.mark.parametrize("scheme", ["rk3", "rk4"])
def test_a_resumed_run_repeats_every_bit(tmp_path, scheme):
    unbroken, split = (
        crowded(tmp_path / name).set("wraith", scheme=scheme).schedule(0.02, 20, outputs=4)
        for name in ("unbroken", "split")
    )
    unbroken.run()
    for last in (20, 60, 81):
        split.run("--resume", "--set", f"parameter.step={last}")
    for name in ("vz", "th", "pr"):
        assert np.array_equal(split.read(name, 5), unbroken.read(name, 5))
    assert "Chebyshev in z" in split.run("--resume", "--basis", "continuation", status=BAD_INPUT)


def test_stored_fields_change_basis_only_through_regrid(tmp_path):
    case = lively(tmp_path, "BOUSS", "continuation", 103).schedule(1e-3, 10)
    case.run()
    restart = ["--basis", "chebyshev", "--set", "status.stat=2", "--set", "status.odir=later"]
    assert "wraith regrid --basis chebyshev" in case.run(*restart, status=BAD_INPUT)
    for witness in (case.out / "outputs.log", case.folder / "z.txt"):
        witness.rename(witness.with_suffix(".aside"))
    assert "wraith regrid --basis chebyshev" in case.run(*restart, status=BAD_INPUT)
    (case.folder / "z.aside").rename(case.folder / "z.txt")

    case.command("regrid", "--basis", "chebyshev", "--output", "there")
    case.command("regrid", "there", "--basis", "continuation", "--output", "back", ranks=3)
    for name in ("vx", "vz", "th"):
        back = np.fromfile(tmp_path / f"back/{name}.0002.out").reshape(case.shape)
        assert distance(back, case.read(name, 2)) < 1e-5
    case.run(*restart, "--set", "status.idir=there", "--set", "parameter.step=21")


def test_explicit_diffusion_is_refused(tmp_path):
    case = crowded(tmp_path).set("wraith", scheme="upstream")
    assert '"rk3" or "rk4"' in case.run(status=BAD_INPUT)


def test_a_count_of_points_that_transforms_slowly_is_named(tmp_path):
    assert "101 or 106" in crowded(tmp_path, size=(16, 8, 128)).run("--check")
    assert "transform" not in crowded(tmp_path, size=(16, 8, 90)).run("--check")


def test_a_fragment_makes_the_same_field_as_on_the_uniform_grid(tmp_path):
    case = crowded(tmp_path, size=(8, 4, 96)).set("wraith", dealias=False)
    (case.folder / "initials.f90").write_text(
        """do k = ksta, kend; do i = 1, nx
          R1(i, :, k) = cos(2*x(i))*sin(pi*z(k))**2
        end do; end do
        call fftp3d_real_to_complex(planfc, R1, th, MPI_COMM_WORLD)"""
    )
    case.run("--user", ".", ranks=2)
    assert distance(case.read("th", 1), np.cos(2 * case.x) * np.sin(np.pi * case.z) ** 2) < 1e-5


def test_means_use_the_quadrature_and_files_the_true_heights(tmp_path):
    import wraith

    case = Case(tmp_path, "HD", (4, 2, 9), basis="chebyshev").set("velocity", nu=0.5, f0=6.0)
    case.set("wraith", stats_step=1, netcdf=True).evolve(0.01, 5, vx=6 * case.z * (1 - case.z))
    assert case.series("balance")[-1, 1:3] == pytest.approx([6 / 5, 12], rel=1e-6)
    with netCDF4.Dataset(case.out / "statistics.nc") as statistics:
        assert statistics["z"][:].data == pytest.approx(case.z[:, 0, 0])
        assert float(statistics["friction_velocity"][...]) == pytest.approx(np.sqrt(3))
    assert wraith.open_run(tmp_path).z.values == pytest.approx(case.z[:, 0, 0])


def test_a_picture_puts_each_value_at_its_height(tmp_path):
    import wraith
    from wraith.plot.slices import Slice, cut
    from wraith.run import Run

    case = Case(tmp_path, "HD", (4, 2, 9), basis="chebyshev").set("velocity", nu=0.5)
    case.set("velbound", vxzend=1.0).evolve(0.01, 5, vx=case.z)
    rows = Slice(cut(Run(tmp_path), wraith.open_run(tmp_path), "vx", "y")).image.get_array()[:, 0]
    assert rows.data == pytest.approx(np.linspace(0, 1, len(rows)), abs=1e-6)
