"""The compressible solvers, against their equations, their waves and their invariants."""

import numpy as np
import pytest
from harness import BAD_INPUT, DIVERGED, Case, distance, order, turbulence
from periodic_model import Box, components, cross, uniform

GAMMA, MACH, ALFVEN_MACH = 1.4, 0.5, 0.8


def describe(case, nu=0.0):
    case.set("velocity", nu=nu).set("scalar", kappa=nu).set("magfield", mu=nu)
    case.set("compressible", smach=MACH, gam1=GAMMA).set("cmhdb", amach=ALFVEN_MACH)
    return case.set("hallparam", ep=0.1)


def gas(folder, solver, size=(16, 4, 8), nu=0.0):
    return describe(Case(folder, solver, size), nu)


@pytest.mark.parametrize("solver", ["COMPRHD", "COMPIHD"])
@pytest.mark.parametrize("scheme", ["upstream", "rk4"])
def test_sound_has_its_speed_and_its_damping(tmp_path, solver, scheme):
    nu, bulk = 0.003, 0.002
    case = gas(tmp_path, solver, nu=nu).set("scalar", kappa=0).set("compressible", nu2=bulk)
    case.set("initial_conditions", iclist="sound_v").set("sound_v", u0=1e-7, kdn=2, kup=2)
    case.set("wraith", scheme=scheme, cfl=0).schedule(0.005, 200).run("--ord", 4)
    rate = 4 * (4 * nu / 3 + bulk) / 2
    frequency = np.sqrt((2 / MACH) ** 2 - rate**2)
    factor = np.exp(-rate) * (np.cos(frequency) - rate / frequency * np.sin(frequency))
    assert distance(case.read("vx", 2), factor * case.read("vx", 1)) < 1e-5


def test_stokess_hypothesis_leaves_no_bulk_viscosity(tmp_path):
    def run(name, **keys):
        case = describe(turbulence(tmp_path / name, "COMPRHD"), 0.02).set("compressible", **keys)
        case.run()
        return case.read("vx", 2)

    assert np.array_equal(run("stokes", stokeshyp=1, nu2=5.0), run("none", nu2=0.0))


def test_a_fast_wave_across_the_field_limits_the_step_and_keeps_its_speed(tmp_path):
    case = gas(tmp_path, "CMHDB").set("uniformb", bz0=3.0).set("wraith", scheme="rk3")
    wave = 1e-7 * np.sin(2 * case.x)
    case.evolve(0.5, 2, vx=wave, th=1.0)
    speed = np.hypot(1 / MACH, 3 / ALFVEN_MACH)
    assert distance(case.read("vx", 2), wave * np.cos(2 * speed)) < 1e-3


def test_hall_mhd_follows_its_equations(tmp_path):
    nu, field = 0.02, (0.3, 0.5, -0.8)
    case = gas(tmp_path, "CHMHDB", (14, 10, 16), nu).set("compressible", nu2=0.03)
    case.set("uniformb", bx0=field[0], by0=field[1], bz0=field[2])
    box, random = Box(case), np.random.default_rng(9)
    state = {
        "v": 0.3 * np.array([box.noise(random, vector=False) for _ in range(3)]),
        "th": 1 + 0.1 * box.noise(random, vector=False),
        "a": 0.1 * box.noise(random),
    }
    box.live[0, 0, 0] = True

    def rates(v, th, a):
        b = box.curl(a) + uniform(field)
        lorentz = cross(box.curl(b), b) / th
        head = np.sum(v * v, axis=0) / 2 + th ** (GAMMA - 1) / ((GAMMA - 1) * MACH**2)
        stress = nu * box.lap(v) + (0.03 + nu / 3) * box.grad(box.div(v))
        return {
            "v": cross(v, box.curl(v)) - box.grad(head) + stress / th + lorentz / ALFVEN_MACH**2,
            "th": -box.div(th * v),
            "a": box.project(cross(v, b) - 0.1 * lorentz) + nu * box.lap(a),
        }

    case.evolve(0.005, 2, ranks=3, **components(state))
    for _ in range(2):
        state = box.step(rates, state, 0.005, stages=2)
    for name, expected in components(state).items():
        assert distance(case.read(name, 2), expected) < 1e-12, name


@pytest.mark.parametrize("solver", ["COMPRHD", "COMPIHD", "CMHD"])
def test_mass_is_kept_and_energy_better_as_dt_falls(tmp_path, solver):
    drifts = []
    for steps in (5, 10):
        case = describe(turbulence(tmp_path / str(steps), solver, (32, 32, 32)))
        case.set("velocity", u0=0.3, f0=0, kup=2).set("magfield", a0=0.3, mkup=2)
        case.schedule(0.2 / steps, steps).run()
        assert case.read("rho" if solver == "COMPIHD" else "th", 2).mean() == pytest.approx(
            1, 1e-14
        )
        if solver == "COMPIHD":
            energy = case.series("compi_massenergy")[:, 2:4] @ [1, 2]
        else:
            energy = case.series("compr_energy")[:, 1:].sum(axis=1)
        if solver == "CMHD":
            energy += case.series("energy")[:, 2] / ALFVEN_MACH**2
        drifts.append(np.ptp(energy))
    assert order(*drifts) > 1.8


@pytest.mark.parametrize(("solver", "name"), [("COMPRHD", "density"), ("COMPIHD", "")])
def test_a_vacuum_ends_the_run_before_it_is_written(tmp_path, solver, name):
    case = gas(tmp_path, solver).set("initial_conditions", iclist="sound_v")
    case.set("sound_v", u0=8.0, kdn=1, kup=1).set("parameter", dt=2e-3, step=500, tstep=7)
    assert f"{name} has fallen to -" in case.run(ranks=3, status=DIVERGED)
    for path in [*case.out.glob("th.*.out"), *case.out.glob("rho.*.out")]:
        assert np.fromfile(path).min() > 0


def test_a_start_without_mass_is_refused(tmp_path):
    case = gas(tmp_path, "COMPRHD").set("initial_conditions", iclist="null_s").schedule(0.01, 1)
    assert "the initial density falls to 0" in case.run(status=BAD_INPUT)


def test_hyperviscosity_takes_the_place_of_the_shear_viscosity(tmp_path):
    case = gas(tmp_path, "COMPRHD", nu=1e-2).set("velocity", hek=2).set("wraith", scheme="rk3")
    wave = 1e-7 * np.sin(3 * case.x)
    case.evolve(0.1, 10, vy=wave, th=2.0)
    assert distance(case.read("vy", 2), wave * np.exp(-0.81)) < 1e-6


@pytest.mark.parametrize("solver", ["COMPIHD", "CHMHD"])
def test_a_restart_and_a_resume_go_on_as_one_run(tmp_path, solver):
    whole, split = (describe(turbulence(tmp_path / name, solver), 0.02) for name in "ws")
    for case in (whole, split):
        case.set("status", mean=1, outs=1).set("velocity", u0=0.3).set("magfield", a0=0.3)
        case.schedule(5e-3, 5, outputs=3).set("parameter", sstep=5)
    whole.run()
    split.run("--set", "parameter.step=6")
    split.set("status", stat=2).run("--resume", "--set", "parameter.step=8", ranks=3)
    split.run("--resume")
    for name in ("vx", "wz", "th"):
        assert distance(split.read(name, 4), whole.read(name, 4)) < 1e-11


def test_the_newest_format_steps_the_same_equations(tmp_path):
    old = describe(turbulence(tmp_path / "old", "CHMHDB"), 0.02).set("uniformb", bz0=0.5)
    old.set("velocity", u0=0.3, f0=0).set("magfield", a0=0.3).run()
    new = Case(tmp_path / "new", "CMHD", (16, 12, 20)).schedule(5e-3, 10).set("status", stat=1)
    new.set("cmhd", nu=0.02, eta=0.02, smach=MACH, amach=ALFVEN_MACH, gamma=GAMMA)
    new.set("cmhd", dob0=True, b0z=0.5, dohall=True, epsilon=0.1)
    new.write(1, rho=1.0, **{n + a: old.read(n + a, 1) for n in "va" for a in "xyz"})
    new.run()
    assert distance(new.read("rho", 2), old.read("th", 2)) < 1e-12
