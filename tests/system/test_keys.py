"""Keys, flags and built-in fields that each do one thing."""

import numpy as np
import pytest
from harness import Case, convection, distance, turbulence
from periodic_model import Box


def test_a_flow_rate_of_zero_is_held(tmp_path):
    case = Case(tmp_path, "HD", (4, 1, 64), cz=25).set("velocity", nu=1.0)
    case.set("velbound", vxzend=1.0).set("initial_conditions", iclist="couette_v")
    case.set("wraith", flowrate=0.0).schedule(5e-5, 6000).run()
    assert distance(case.read("vx", 2), case.z * (3 * case.z - 2)) < 1e-4


@pytest.mark.parametrize(
    ("group", "keys", "name"),
    [("wraith", {"stats_start": 0}, "stats_start"), ("status", {"trans": 1}, "trans")],
)
def test_a_key_that_has_no_occasion_to_act_is_named(tmp_path, group, keys, name):
    case = turbulence(tmp_path, "HD").set("parameter", cstep=0).set(group, **keys)
    assert f"warning: {name}" in case.run("--check")


def test_abc_flows_are_weighted_by_their_inverse_square(tmp_path):
    case = Case(tmp_path, "HD", (12, 12, 12)).set("velocity", nu=0, u0=1.0, kdn=1, kup=2)
    case.set("initial_conditions", iclist="abc_v").schedule(0.01, 1).run()
    assert case.series("balance")[0, 1:3] == pytest.approx([1, (1 + 4 / 16) / (1 + 1 / 16)])


def test_the_orszag_tang_vortex(tmp_path):
    case = Case(tmp_path, "MHD", (12, 12, 12)).set("velocity", nu=0, u0=4.0, kdn=1, kup=1)
    case.set("magfield", mu=0, a0=9.0, mkdn=1, mkup=1).set("status", outs=1)
    case.set("initial_conditions", iclist="ot_v;ot_b").schedule(0.01, 1).run()
    x, y, z = case.x, case.y, case.z
    assert distance(case.read("vx", 1), -2 * np.sin(y)) < 1e-13
    assert distance(case.read("vy", 1), 2 * np.sin(x)) < 1e-13
    b = [np.sin(z) - 2 * np.sin(2 * y), 2 * np.sin(x) + np.sin(z), np.sin(x) + np.sin(y)]
    for axis, expected in zip("xyz", b, strict=True):
        assert distance(case.read(f"b{axis}", 1), expected * np.sqrt(9 / 6)) < 1e-13


def test_arbsize_decides_whether_the_box_is_read(tmp_path):
    case = Case(tmp_path, "HD", (8, 8, 8), box=(1, 1, 2)).set("velocity", nu=0.5)
    del case.groups["grid"]
    sizes = ["--nx", 8, "--ny", 8, "--nz", 8, "--ord", 4]
    for flags, k in (([], 1), (["--arbsize"], 0.5)):
        case.evolve(0.01, 10, flags=sizes + flags, vx=np.sin(case.z / 2))
        assert distance(case.read("vx", 2), np.sin(case.z / 2) * np.exp(-0.05 * k**2)) < 1e-10


@pytest.mark.parametrize("corr", [0, 1])
def test_corr_ties_the_phase_of_the_electromotive_force_to_that_of_the_force(tmp_path, corr):
    case = Case(tmp_path, "MHD", (8, 8, 8)).set("velocity", nu=0, f0=1e-6, kdn=1, kup=1)
    case.set("magfield", mu=0, m0=1e-6, mkdn=1, mkup=1, corr=corr)
    case.set("forcing", forces="abc_fv;abc_fb").schedule(0.01, 6)
    case.set("parameter", rand=1, cort=0.021).run()
    difference = distance(case.read("ax", 2), case.read("vx", 2))
    assert difference < 1e-6 if corr else difference > 0.1


@pytest.mark.parametrize("creset", [0, 1])
def test_injt_makes_the_scalar_afresh_on_a_restart(tmp_path, creset):
    case = Case(tmp_path, "PHD", (8, 8, 8)).set("velocity", nu=0)
    case.set("scalar", kappa=0, c0=2.0, skdn=1, skup=2).set("inject", injt=1, creset=creset)
    case.set("initial_conditions", iclist="random_s").write(3, vx=1e-9 * np.sin(case.z), th=7.0)
    case.set("status", stat=3).schedule(0.01, 1, outputs=3).run()
    assert case.series("scalar")[0, :2] == pytest.approx([0 if creset else 0.03, 4])
    assert distance(case.read("vx", 1 if creset else 4), 1e-9 * np.sin(case.z)) < 1e-6


def test_gspe_writes_the_spectrum_of_generalized_helicity(tmp_path):
    case = turbulence(tmp_path, "HMHD", (12, 12, 12)).set("parameter", sstep=10)
    case.set("hallparam", ep=0.3, gspe=1).run()
    g = np.array([case.read(f"a{i}", 2) + 0.3 * case.read(f"v{i}", 2) for i in "xyz"])
    expected = np.mean(np.sum(g * Box(case).curl(g), axis=0))
    assert case.series("ghelicity.0002")[:, 1].sum() == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("rphase", [False, True])
def test_rphase_frees_the_phase_of_the_toroidal_noise(tmp_path, rphase):
    case = convection(tmp_path).set("cbnoise_v", nmin=1, nmax=1, rphase=rphase)
    case.set("status", outs=1).run()
    vz, wz = (np.fft.fft2(case.read(name, 1)[11]) for name in ("vz", "wz"))
    out_of_phase = np.abs((vz * wz.conj()).imag).sum() / np.abs(vz * wz).sum()
    assert out_of_phase > 0.1 if rphase else out_of_phase < 1e-6
