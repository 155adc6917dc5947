"""Flows between walls that have exact or accepted answers."""

import numpy as np
import pytest
from harness import Case, distance, order


@pytest.mark.usefixtures("each_scheme")
def test_laminar_run_of_the_paper_follows_the_exact_start_up(tmp_path):
    force, nu, time = 2.5e-2, 2.5e-3, 10
    case = Case(tmp_path, "CHANNEL", (32, 16, 64), cz=25, box=(2, 1, 1))
    case.set("velocity", nu=nu, f0=force, u0=0).schedule(0.04, 250).run()
    exact = force * case.z * (1 - case.z) / (2 * nu)
    for k in np.pi * np.arange(1, 40, 2):
        exact -= 4 * force / (nu * k**3) * np.sin(k * case.z) * np.exp(-nu * k**2 * time)
    assert distance(case.read("vx", 2), exact) < 1e-4


@pytest.mark.usefixtures("each_scheme")
def test_laminar_run_of_the_paper_settles_on_the_parabola(tmp_path):
    case = Case(tmp_path, "HD", (4, 2, 64), cz=25, box=(2, 1, 1))
    case.set("velocity", nu=2.5e-3, f0=2.5e-2, u0=0).schedule(0.05, 14000).run()
    assert distance(case.read("vx", 2), 5 * case.z * (1 - case.z)) < 1e-6


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.usefixtures("each_scheme")
def test_couette_flow_between_two_moving_walls(tmp_path, ranks):
    case = Case(tmp_path, "HD", (4, 2, 48), cz=25, box=(1, 1, 2))
    case.set("velocity", nu=1.0, u0=0).set("velbound", vxzsta=-0.5, vxzend=2.0, vyzend=0.25)
    case.schedule(1.25e-3, 6000 if ranks == 1 else 20)
    if ranks > 1:
        case.set("initial_conditions", iclist="couette_v").set("velbound", vyzend=0)
    case.run(ranks=ranks)
    assert distance(case.read("vx", 2), -0.5 + 1.25 * case.z) < 1e-6
    assert np.abs(case.read("vy", 2) - (ranks == 1) * 0.125 * case.z).max() < 1e-6


def test_slip_falls_as_the_fourth_power_of_dt_and_nothing_crosses_the_walls(tmp_path):
    slips = []
    for steps in (25, 50, 100):
        case = Case(tmp_path / str(steps), "HD", (16, 8, 96), cz=25, box=(0.5, 0.5, 1))
        case.set("velocity", nu=1e-2, u0=0.05, kdn=1, kup=3, vparam0=1, vparam1=2)
        case.schedule(0.05 / steps, steps).run()
        _, _, bottom, top, *normal = case.series("noslip_diagnostic")[-1]
        slips.append(bottom + top)
        assert max(normal) < 1e-28
    assert order(slips[0], slips[1]) == pytest.approx(4, abs=0.2)
    assert order(slips[1], slips[2]) == pytest.approx(4, abs=0.2)


@pytest.mark.usefixtures("each_scheme")
def test_tollmien_schlichting_wave_grows_at_orszags_rate(tmp_path):
    case = Case(tmp_path, "HD", (4, 1, 256), cz=25, box=(1, 1, 2))
    case.set("velocity", nu=1e-4, f0=2e-4)
    y, small = case.z - 1, 1e-8
    case.evolve(
        0.01,
        10000,
        outputs=3,
        vx=1 - y**2 + small * 4 * y * (1 - y**2) * np.sin(case.x),
        vz=small * (1 - y**2) ** 2 * np.cos(case.x),
    )
    growth = np.log(case.read("vz", 4).std() / case.read("vz", 3).std()) / 100
    assert growth == pytest.approx(0.003740, rel=0.01)


@pytest.mark.usefixtures("each_scheme")
def test_each_wall_can_be_free_of_stress_on_its_own(tmp_path):
    case = Case(tmp_path, "HD", (4, 1, 64), cz=25)
    case.set("velocity", nu=1.0).set("velbound", vbczsta="noslip", vbczend="freeslip")
    mode = np.sin(np.pi * case.z / 2)
    case.evolve(1e-4, 1000, vx=mode)
    assert distance(case.read("vx", 2), mode * np.exp(-0.1 * np.pi**2 / 4)) < 1e-5


@pytest.mark.usefixtures("each_scheme")
def test_a_held_flow_rate_takes_the_laminar_force(tmp_path):
    case = Case(tmp_path, "HD", (4, 2, 64), cz=25)
    case.set("velocity", nu=1.0, u0=0).set("wraith", flowrate=0.5)
    case.schedule(1e-4, 2000, outputs=2).run()
    assert distance(case.read("vx", 3), 3 * case.z * (1 - case.z)) < 1e-5
    assert case.series("flowrate")[-1, 1] == pytest.approx(12 * 0.5, rel=1e-4)


@pytest.mark.usefixtures("each_scheme")
def test_the_flow_rate_is_held_through_noise(tmp_path):
    case = Case(tmp_path, "HD", (16, 8, 96), cz=25, box=(0.5, 0.5, 1))
    case.set("velocity", nu=1e-2, f0=0.08, u0=0.05, kdn=1, kup=3, vparam0=1, vparam1=2)
    case.set("initial_conditions", iclist="poiseuille_v;cbnoise_v").set("wraith", flowrate=2 / 3)
    case.schedule(2e-3, 20, outputs=3).run(ranks=3)
    simpson = np.array([1, *[4, 2] * 34, 4, 1]) / (3 * 70)
    for number in (2, 3, 4):
        bulk = simpson @ case.read("vx", number).mean(axis=(1, 2))
        assert bulk == pytest.approx(2 / 3, rel=1e-5)
