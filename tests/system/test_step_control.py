"""The scheme's own growth or damping of waves stays small beside the physical damping."""

import re

import numpy as np
import pytest
from harness import BAD_INPUT, Case, distance, turbulence

NU = 1e-3


def waves(folder, kind, nu=NU):
    """Weak and fast, with k^2 = 5, so that their energy decays as exp(-10 nu t)."""
    solver = {"inertial": "ROTH", "gravity": "BOUSS", "alfven": "MHDB"}[kind]
    case = Case(folder, solver, (8, 4, 8)).set("velocity", nu=nu).set("scalar", kappa=nu)
    case.set("magfield", mu=nu).set("rotation", omegaz=10.0).set("boussinesq", bvfreq=20.0)
    wave = 1e-3 * np.cos(2 * case.x + case.z)
    case.set("uniformb", bx0=10.0).write(1, **{"th" if kind == "gravity" else "vy": wave})
    return case.set("status", stat=1).schedule(0.1, 50)


def remaining_energy(case):
    energy = case.series("balance")[-1, 1]
    return (energy + (case.series("scalar")[-1, 1] if case.solver == "BOUSS" else 0)) / 0.5e-6


@pytest.mark.parametrize("kind", ["inertial", "gravity", "alfven"])
@pytest.mark.parametrize("order", [2, 3, 4])
def test_waves_decay_at_their_physical_rate(tmp_path, kind, order):
    case = waves(tmp_path, kind).set("wraith", cfl=0.5)
    assert "times the steps that cfl alone allows" in case.run("--ord", order)
    assert -np.log(remaining_energy(case)) == pytest.approx(10 * NU * 5, rel=0.05)


def test_undamped_waves_keep_their_energy_with_three_stages_by_default(tmp_path):
    case = waves(tmp_path, "inertial", nu=0).set("wraith", cfl=0.5)
    assert "3 stages" in case.run()
    assert remaining_energy(case) == pytest.approx(1, abs=2e-3)


def test_advection_by_two_stages_does_not_feed_the_small_scales(tmp_path):
    def enstrophy(name, dt, steps, **keys):
        case = Case(tmp_path / name, "HD", (16, 1, 64), cz=25, box=(0.25, 1, 1))
        case.set("velocity", nu=1e-4).set("velbound", vbczsta="freeslip", vbczend="freeslip")
        case.set("wraith", **keys).write(1, vx=1.0, vy=0.01 * np.cos(12 * case.x))
        case.set("status", stat=1).schedule(dt, steps).run("--ord", 2)
        return case.series("balance")[-1, 2]

    exact = 0.5e-4 * 144 * np.exp(-2e-4 * 144 * 3)
    assert enstrophy("fixed", 0.03, 100) > 1.2 * exact
    assert enstrophy("adapted", 0.03, 100, cfl=0.5) == pytest.approx(exact, rel=5e-3)


def test_a_fixed_step_is_kept_with_a_warning_where_the_growth_wins(tmp_path):
    case = waves(tmp_path / "long", "inertial").schedule(0.02, 250)
    assert "grow at the rate" in case.run()
    frequency = 20 / np.sqrt(5)
    factor = abs(np.polyval([1 / 2, 1, 1], 0.02 * (1j * frequency - 5 * NU)))
    assert remaining_energy(case) == pytest.approx(factor**500, rel=1e-6)
    assert "warning" not in waves(tmp_path / "short", "inertial").schedule(0.001, 5000).run()
    assert "warning" not in turbulence(tmp_path / "slow").run()


def stable_layer(folder):
    """Its gravity waves come from the walls' temperatures, so only the estimate knows them."""
    case = Case(folder, "BOUSS", (8, 4, 48), cz=25, box=(0.25, 1, 1)).set("scabound", szend=100.0)
    case.set("velocity", nu=1e-4).set("scalar", kappa=1e-4).set("boussinesq", gama=1.0, xtemp=0.0)
    case.write(
        1, th=100 * case.z + 1e-4 * np.sin(np.pi * case.z) ** 4 * np.sin(4 * case.x + case.y)
    )
    return case.set("status", stat=1).set("wraith", scheme="rk3").schedule(0.25, 4, outputs=2)


def test_the_estimate_gives_the_same_steps_on_any_ranks_and_after_a_resume(tmp_path):
    whole, shared, resumed = (stable_layer(tmp_path / name) for name in "abc")
    counts = [
        re.search(r"Steps were limited: .*by the error estimate.*taken again", printed)[0]
        for printed in (whole.run(), shared.run(ranks=3, threads=2))
    ]
    assert counts[0] == counts[1]
    assert distance(shared.read("vz", 3), whole.read("vz", 3)) < 1e-8
    for last in (3, 6, 9):
        resumed.set("parameter", step=last).run("--resume")
    stopping = stable_layer(tmp_path / "d").set("wraith", checkpoint=3)
    stopping.run()
    assert np.array_equal(resumed.read("vz", 3), stopping.read("vz", 3))


def test_a_fixed_step_has_no_tolerance(tmp_path):
    case = turbulence(tmp_path).set("wraith", tolerance=1e-3)
    assert "set cfl or scheme" in case.run(status=BAD_INPUT)
