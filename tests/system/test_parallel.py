"""The answer does not depend on ranks, threads, precision, transforms or file layout."""

import re
import resource

import numpy as np
import pytest
from harness import BAD_INPUT, Case, convection, distance, turbulence


def magnetoconvection(folder, **options):
    case = convection(folder, (12, 6, 44), "MHDBOUSS", **options)
    case.set("magfield", mu=1e-2, a0=1e-2, mkdn=2, mkup=5, aparam0=1, aparam1=2)
    return case.set("magbound", bbczsta="vacuum", bbczend="conducting").set("uniformb", bz0=0.2)


def hall_turbulence(folder, **options):
    return turbulence(folder, "HMHD", **options).set("hallparam", ep=0.1)


def assert_same(case, reference, tolerance):
    for name in ("vx", "vz", "ay"):
        assert distance(case.read(name, 2), reference.read(name, 2)) < tolerance
    assert distance(case.series("balance"), reference.series("balance")) < tolerance


@pytest.mark.parametrize("make", [magnetoconvection, hall_turbulence])
@pytest.mark.parametrize(("ranks", "threads"), [(1, 3), (3, 2), (7, 1)])
def test_ranks_and_threads(tmp_path, make, ranks, threads):
    reference, case = make(tmp_path / "one"), make(tmp_path / "many")
    reference.run()
    case.run(ranks=ranks, threads=threads)
    assert_same(case, reference, 1e-9)


@pytest.mark.parametrize("make", [magnetoconvection, hall_turbulence])
@pytest.mark.parametrize(("ranks", "threads", "sharing"), [(5, 1, "1"), (5, 1, "2"), (2, 3, "1")])
def test_messages_between_groups_that_share_memory(tmp_path, make, ranks, threads, sharing):
    reference, case = make(tmp_path / "one"), make(tmp_path / "many")
    reference.run()
    case.run(ranks=ranks, threads=threads, env={"WRAITH_SHARING_RANKS": sharing})
    assert_same(case, reference, 1e-9)


def test_ranks_of_a_node_send_nothing_unless_they_cannot_share(tmp_path):
    case = turbulence(tmp_path, "HD").set("status", bench=1)

    def messages(**options):
        return int(re.search(r"in (\d+) messages a step", case.run(ranks=3, **options))[1])

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2**30, 2**30))

    to_both_others = messages(env={"WRAITH_SHARING_RANKS": "1"})
    assert to_both_others == pytest.approx(2 * 2 * 6, abs=1)  # ranks x stages x 3 rounds each way
    assert messages(preexec_fn=limit_files) == to_both_others
    assert messages() == 0
    refusal = case.run(ranks=2, env={"WRAITH_SHARING_RANKS": "all"}, status=BAD_INPUT)
    assert "WRAITH_SHARING_RANKS" in refusal


def test_single_rows_travel_in_rounds_of_whole_batches(tmp_path):
    reference, case = (turbulence(tmp_path / name, size=(24, 1, 100)) for name in ("one", "many"))
    reference.run()
    case.run(ranks=3, env={"WRAITH_SHARING_RANKS": "1"})
    assert_same(case, reference, 1e-12)


@pytest.mark.parametrize("size", [(24, 40, 2), (24, 1, 12)])
def test_more_threads_than_planes(tmp_path, size):
    reference, case = (turbulence(tmp_path / name, size=size) for name in ("one", "many"))
    reference.run()
    case.run(threads=7)
    assert_same(case, reference, 1e-13)


def test_threads_that_share_a_plane_keep_its_averages_whole(tmp_path):
    def averages(threads):
        case = turbulence(tmp_path / str(threads), "BOUSS", (16, 256, 2))
        case.set("boussinesq", bvfreq=1.0).set("scalar", kappa=1e-2).set("parameter", cstep=1)
        case.run(threads=threads)
        return case.series("tboussavg")

    assert distance(averages(5), averages(1)) < 1e-12


@pytest.mark.parametrize("make", [magnetoconvection, hall_turbulence])
def test_single_precision_follows_double(tmp_path, make):
    reference, case = make(tmp_path / "double"), make(tmp_path / "single", precision="single")
    reference.run()
    case.run()
    assert_same(case, reference, 2e-3 if make is magnetoconvection else 1e-5)


def test_fftw_and_the_stockham_passes_agree(tmp_path):
    reference, case = hall_turbulence(tmp_path / "a"), hall_turbulence(tmp_path / "b")
    reference.run(env={"WRAITH_FFT": "fftw"})
    case.run(env={"WRAITH_FFT": "stockham"})
    assert_same(case, reference, 1e-13)


def test_more_ranks_than_planes_or_columns(tmp_path):
    case = Case(tmp_path, "HD", (4, 1, 4)).set("velocity", nu=0.1)
    case.evolve(0.01, 10, flags=["--ord", "4"], ranks=6, vy=np.sin(case.x))
    assert distance(case.read("vy", 2), np.sin(case.x) * np.exp(-0.01)) < 1e-12


@pytest.mark.parametrize("ranks", [3, 7])
def test_zero_fields_stay_zero_on_uneven_splits(tmp_path, ranks):
    case = magnetoconvection(tmp_path).set("velocity", u0=0, f0=0)
    case.set("scalar", c0=0).set("magfield", a0=0).set("wraith", cfl=0.5, netcdf=True)
    case.run(ranks=ranks)
    assert not any(case.read(name, 2).any() for name in ("vx", "vz", "th", "ax", "pr"))
    assert not case.series("balance")[:, 1:].any()


def test_files_of_each_rank_restart_on_another_rank_count(tmp_path):
    reference, case = turbulence(tmp_path / "whole"), turbulence(tmp_path / "parts")
    reference.schedule(5e-3, 10, outputs=2).run()
    case.run("--iolib", "posix", ranks=3)
    assert (case.out / "vx.002.0002.out").exists()
    case.set("status", stat=2).schedule(5e-3, 10, outputs=2).run(ranks=2)
    assert distance(case.read("vx", 3), reference.read("vx", 3)) < 1e-12


def test_restart_files_of_the_other_precision_are_converted(tmp_path):
    single = turbulence(tmp_path, precision="single")
    single.schedule(5e-3, 10, outputs=2).run()
    expected = single.read("vx", 3)
    double = turbulence(tmp_path).set("status", stat=2).schedule(5e-3, 10, outputs=2)
    assert "convert" in double.run()
    assert distance(double.read("vx", 3), expected) < 1e-5


def test_byte_swapped_files_need_iswap(tmp_path):
    case = turbulence(tmp_path, "HD")
    case.schedule(5e-3, 10, outputs=2).run()
    expected = case.read("vx", 3)
    for name in ("vx", "vy", "vz"):
        case.read(name, 2).byteswap().tofile(case.path(name, 2))
    assert "iswap" in case.set("status", stat=2).run(status=BAD_INPUT)
    case.set("status", iswap=1).run()
    assert distance(case.read("vx", 3), expected) < 1e-12
