"""GHOST's solvers, against exact solutions and invariants."""

import numpy as np
import pytest
from harness import Case, distance, order, turbulence

FOURTH_ORDER = ["--ord", "4"]


@pytest.fixture(params=["upstream", "rk3", "rk4"])
def closely(request):
    """Arguments of `evolve` that follow a wave for a unit of time, under each scheme."""
    steps = 4000 if request.param == "rk3" else 200
    scheme = ["--set", f"wraith.scheme={request.param}"]
    flags = FOURTH_ORDER if request.param == "upstream" else scheme
    return {"dt": 1 / steps, "steps": steps, "flags": flags}


@pytest.mark.parametrize(("precision", "tolerance"), [("double", 1e-10), ("single", 1e-5)])
@pytest.mark.parametrize("ranks", [1, 3])
def test_abc_flow_decays_in_place(tmp_path, precision, tolerance, ranks):
    case = Case(tmp_path, "HD", (12, 12, 12), precision=precision)
    case.set("velocity", nu=0.05, u0=1.0, kdn=2, kup=2).set("initial_conditions", iclist="abc_v")
    case.schedule(0.01, 20).run(*FOURTH_ORDER, ranks=ranks)
    assert distance(case.read("vx", 2), case.read("vx", 1) * np.exp(-0.05 * 4 * 0.2)) < tolerance
    start = case.series("balance")[0]
    assert start[1:3] == pytest.approx([1, 4], rel=tolerance)
    assert abs(case.series("helicity")[0, 1]) == pytest.approx(2, rel=tolerance)


def ideal(folder, solver):
    case = Case(folder, solver, (8, 4, 12), box=(0.5, 1, 1)).set("velocity", nu=0)
    case.set("wraith", cfl=0)
    return case, np.cos(2 * case.x + 3 * case.z)


def test_inertial_wave(tmp_path, closely):
    case, wave = ideal(tmp_path, "ROTH")
    case.set("rotation", omegaz=1.5).evolve(**closely, vy=wave)
    assert distance(case.read("vy", 2), wave * np.cos(2 * 1.5 * 3 / np.sqrt(13))) < 1e-8


def test_internal_gravity_wave(tmp_path, closely):
    case, wave = ideal(tmp_path, "BOUSS")
    case.set("scalar", kappa=0).set("boussinesq", bvfreq=4.0)
    case.evolve(**closely, th=wave)
    assert distance(case.read("th", 2), wave * np.cos(4 * 2 / np.sqrt(13))) < 1e-8


def test_alfven_wave(tmp_path, closely):
    case, wave = ideal(tmp_path, "MHDB")
    case.set("magfield", mu=0).set("uniformb", bx0=0.25, bz0=0.75)
    case.evolve(**closely, vy=wave)
    assert distance(case.read("vy", 2), wave * np.cos(2 * 0.25 + 3 * 0.75)) < 1e-8


def test_whistler_wave(tmp_path, closely):
    """Circularly polarised, as exp(i(k z - w t)), with w^2 + ep B k^2 w = B^2 k^2."""
    k, field, hall = 2, 1.0, 0.3
    frequency = min(np.roots([1, hall * field * k**2, -((field * k) ** 2)]))
    case, _ = ideal(tmp_path, "HMHDB")
    case.set("magfield", mu=0).set("uniformb", bz0=field).set("hallparam", ep=hall)
    b = 0.01 * np.exp(1j * k * case.z)
    v, a = -field * k / frequency * b, -b / k
    case.evolve(**closely, vx=v.real, vy=v.imag, ax=a.real, ay=a.imag)
    found = case.read("ax", 2) + 1j * case.read("ay", 2)
    assert distance(found, a * np.exp(-1j * frequency)) < 1e-8


@pytest.mark.parametrize(
    ("solver", "invariants"),
    [
        ("HD", [("balance", 1), ("helicity", 1)]),
        ("MHD", [("balance", 1), ("helicity", 2), ("cross", 1)]),
        ("HMHD", [("balance", 1), ("helicity", 2), ("cross", 3)]),
    ],
)
def test_invariants_are_kept_better_as_dt_falls(tmp_path, solver, invariants):
    drifts = []
    for steps in (320, 640):
        case = turbulence(tmp_path / str(steps), solver, (16, 16, 16))
        case.set("velocity", nu=0, f0=0).set("magfield", mu=0).set("hallparam", ep=0.1)
        case.schedule(0.1 / steps, steps).run()
        drifts.append([np.ptp(case.series(name)[:, column]) for name, column in invariants])
    assert max(drifts[1]) < 1e-8
    assert order(*np.array(drifts)).min() > 1.8


def test_only_modes_within_the_two_thirds_rule_survive_a_step(tmp_path):
    case = Case(tmp_path, "PHD", (12, 18, 24)).set("velocity", nu=0).set("scalar", kappa=0)
    noise = np.random.default_rng(1).normal(size=case.shape)
    case.evolve(0.01, 1, th=noise)
    squares = np.meshgrid(*(np.fft.fftfreq(n) ** 2 for n in case.shape), indexing="ij")
    radius, kept = sum(squares), np.fft.fftn(case.read("th", 2))
    assert np.abs(kept[radius > 1 / 9 + 1e-9]).max() < 1e-11
    assert np.abs((kept - np.fft.fftn(noise))[radius < 1 / 9 - 1e-9]).max() < 1e-11


def test_spectra_add_up_to_the_energy_and_transfers_to_nothing(tmp_path):
    case = turbulence(tmp_path, "HD", (16, 16, 16))
    case.set("status", trans=1).set("parameter", sstep=10).run(ranks=3)
    spectrum, transfer = case.series("kspectrum.0002"), case.series("ktransfer.0002")
    assert spectrum[:, 1].sum() == pytest.approx(case.series("balance")[1, 1] / 2, rel=1e-12)
    assert abs(transfer[:, 1].sum()) < 1e-12 * np.abs(transfer[:, 1]).max()


def test_a_specter_file_without_continuation_points_runs_periodic(tmp_path):
    case = Case(tmp_path, "HD", (8, 8, 8)).set("grid", cz=0).set("velocity", nu=0.1)
    case.flags = ["--dialect", "specter"]
    case.evolve(0.01, 50, flags=FOURTH_ORDER, vx=np.sin(2 * case.z))
    assert distance(case.read("vx", 2), np.sin(2 * case.z) * np.exp(-0.2)) < 1e-10


def test_the_mean_of_a_steady_field_is_that_field_by_upstreams_weight(tmp_path):
    case = Case(tmp_path, "HD", (8, 8, 8)).set("status", mean=1)
    case.set("velocity", nu=0, u0=1.0, kdn=1, kup=1).set("initial_conditions", iclist="abc_v")
    case.schedule(0.01, 10).set("parameter", cstep=2).run()
    assert distance(case.read("mean_vx", 2), case.read("vx", 1) * 5 * 2 / 11) < 1e-12


def test_a_slowly_blended_force_carries_across_a_restart(tmp_path):
    case = turbulence(tmp_path, "HD").set("forcing", forces="abc_fv")
    case.schedule(5e-3, 10, outputs=2).set("parameter", rand=2, cort=0.021).run()
    unbroken = case.read("vx", 3)
    assert case.read("fxold", 2).std() > 0.1
    case.set("status", stat=2).run()
    assert distance(case.read("vx", 3), unbroken) < 1e-12
