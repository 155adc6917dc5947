"""Under cfl, stiff and wavy problems of every family come out as they do with short fixed steps."""

import numpy as np
import pytest

import wraith

BOX = "&grid nx=8, ny=8, nz=8 /"
WALLS = "&grid nx=8, ny=1, nz=48, cz=25 / &boxparams lx=0.25 /"
PLANE = "&grid nx=16, ny=16 /"
VELOCITY = "&initial_conditions iclist='random_v' / &velocity kdn=1, kup=2,"


def nothing(_flow):
    pass


def stable_layer(flow):
    z = flow.z[:, None, None]
    flow["th"] = flow.coefficient("szend") * z + 1e-4 * np.sin(np.pi * z) ** 4 * np.sin(4 * flow.x)


def ripple(name):
    def start(flow):
        flow[name] = flow[name] + 1e-3 * np.cos(flow.x + flow.y[:, None])

    return start


def spring(rate):
    """A wave that no list could know."""

    def turn(flow):
        first, second = flow["s1"], flow["s2"]
        flow["fs1"], flow["fs2"] = rate * second, -rate * first

    def start(flow):
        flow["s1"] = np.cos(flow.x)
        flow.set_force_callback(turn)

    return start


def problems(random):
    """Each is an input, the fields to compare, and what to do before the first step."""

    def about(value):
        return value * random.uniform(0.7, 1.4)

    return {
        "low magnetic Prandtl number": (
            f"{BOX} &pdes solver='MHDB' / {VELOCITY} nu=0.02, u0=1e-3 /"
            f"&magfield mu={about(30)} / &uniformb bz0={about(5)} /",
            "vx vy vz",
            nothing,
        ),
        "low Prandtl number": (
            f"{BOX} &pdes solver='BOUSS' / {VELOCITY} nu=0.02, u0=1e-2 /"
            f"&scalar kappa={about(40)} / &boussinesq bvfreq={about(6)} /",
            "vx vy vz",
            nothing,
        ),
        "fast rotation": (
            f"{BOX} &pdes solver='ROTH' / {VELOCITY} nu=0.01, u0=0.1 /"
            f"&rotation omegaz={about(6)} /",
            "vx vy vz",
            nothing,
        ),
        "guide field": (
            f"{BOX} &pdes solver='HMHDB' / {VELOCITY} nu=0.01, u0=0.1 /"
            f"&magfield mu=0.01 / &uniformb bx0={about(3)} / &hallparam ep=0.2 /",
            "vx vy vz",
            nothing,
        ),
        "blended force": (
            f"{BOX} &pdes solver='HD' / &velocity nu=0.05, f0={about(0.5)}, kdn=1, kup=2 /"
            "&forcing forces='random_fv', updates='shuffle_fv', cort=0.5 /",
            "vx vy vz",
            nothing,
        ),
        "stratification between walls": (
            f"{WALLS} &pdes solver='BOUSS' / &velocity nu=1e-4 / &scalar kappa=1e-4 /"
            f"&boussinesq gama=1, xtemp=0 / &scabound szend={about(100)} /",
            "vx vz",
            stable_layer,
        ),
        "gas": (
            f"{BOX} &pdes solver='COMPRHD' / &velocity nu=0.01 /"
            f"&compressible smach={about(0.2)}, gam1=1.4 /",
            "vx vy",
            ripple("vx"),
        ),
        "condensate": (
            f"{BOX} &pdes solver='GPE' / &wavefunction cspeed={about(3)}, lambda=0.5 /",
            "phi_im",
            ripple("phi_re"),
        ),
        "relaxation": (
            f"{BOX} &pdes solver='ARGL' / &wavefunction cspeed={about(0.5)}, lambda=0.5 /"
            "&initial_conditions iclist='gaussian_z' / &gaussian_z z0=0.5 /",
            "phi_re",
            nothing,
        ),
        "shallow water": (
            f"{PLANE} &pdes solver='SWHD' / &velocity nu=0.01 / &scalar c0=1 /"
            f"&gravity g={about(20)} /",
            "vx vy",
            ripple("th"),
        ),
        "term of a program": (
            f"{BOX} &pdes solver='HD' / &velocity nu=0.1 / &passive npassive=2, kappa=0 /",
            "s1 s2",
            spring(about(10)),
        ),
    }


NAMES = list(problems(np.random.default_rng(0)))
END = 2


def outcome(problem, dt, **keys):
    text, names, start = problem
    keys = {"parameter.dt": dt, **{f"wraith.{key}": value for key, value in keys.items()}}
    with wraith.Simulation(text=text, precision="double", set=keys) as flow:
        start(flow)
        flow.step_to(END)
        return np.array([flow.gather(name) for name in names.split()])


def errors(problem, *choices):
    exact = outcome(problem, 1 / 128, scheme="rk4", cfl=0)
    found = [outcome(problem, 0.25, **keys) for keys in choices]
    return [np.linalg.norm(each - exact) / np.linalg.norm(exact) for each in found]


@pytest.mark.parametrize("name", NAMES)
def test_the_default_steps_are_within_two_percent_of_short_ones(name):
    problem = problems(np.random.default_rng(NAMES.index(name)))[name]
    assert max(errors(problem, {"scheme": "rk3"}, {"scheme": "rk4"}, {"cfl": 0.5})) < 0.02


@pytest.mark.parametrize("name", ["stratification between walls", "term of a program"])
def test_that_is_owed_to_the_estimate(name):
    problem = problems(np.random.default_rng(0))[name]
    keys = [{"scheme": "rk3", "tolerance": value} for value in (0, 3e-3, 3e-5)]
    unchecked, loose, tight = errors(problem, *keys)
    assert not unchecked < 0.2
    assert tight < loose / 10


@pytest.mark.parametrize(("scheme", "order"), [("rk3", 3), ("rk4", 4)])
def test_a_stiff_mode_follows_its_source_at_any_step(scheme, order):
    """ds/dt = -kappa s + cos(x) cos(t), from its periodic solution."""

    def error(kappa, dt):
        text = f"{BOX} &pdes solver='HD' / &velocity nu=0 / &passive npassive=1, kappa={kappa} /"
        keys = {"parameter.dt": dt, "wraith.scheme": scheme, "wraith.cfl": 0}
        with wraith.Simulation(text=text, precision="double", set=keys) as flow:

            def exact(time):
                return np.cos(flow.x) * (kappa * np.cos(time) + np.sin(time)) / (1 + kappa**2)

            def source(stage):
                stage["fs1"] = np.cos(stage.x) * np.cos(stage.time)

            flow["s1"] = exact(0)
            flow.set_force_callback(source)
            flow.step_to(1)
            return np.abs(flow.gather("s1") - exact(1)).max() / np.abs(exact(1)).max()

    assert error(1e6, 0.1) < 3e-3
    assert np.log2(error(1, 0.1) / error(1, 0.05)) > order - 0.2


def test_a_very_short_step_changes_nothing():
    text = (
        "&grid nx=8, ny=8, nz=48, cz=25 / &pdes solver='HD' / &parameter dt=0.002, seed=1 /"
        "&velocity nu=0.01, u0=0.1, kdn=1, kup=2 / &wraith flowrate=0.1 /"
    )
    with wraith.Simulation(text=text) as plain, wraith.Simulation(text=text) as halting:
        for flow, stops in ((plain, [0.01]), (halting, [0.01, 0.01 + 1e-10])):
            for time in stops:
                flow.step_to(time)
        for end in (0.01 + 1e-10, 0.02):
            halting.step_to(end)
            plain.step_to(round(end, 2))
            for name in ("vx", "pr", "fx"):
                expected = plain.gather(name)
                assert np.abs(halting.gather(name) - expected).max() < 1e-5 * np.abs(expected).max()


def test_a_shorter_dt_never_takes_time_back():
    times = []
    with wraith.Simulation(
        text=problems(np.random.default_rng(0))["gas"][0], set="parameter.dt=0.01"
    ) as flow:
        flow.step_to(0.019)
        flow.set_coefficient("dt", 0.001)
        flow.set_force_callback(lambda stage: times.append(stage.time))
        flow.step_to(0.03)
        assert flow.time == pytest.approx(0.03)
    assert times[0] == pytest.approx(0.019)
    assert 0 < np.diff(times).min() <= np.diff(times).max() < 0.001
