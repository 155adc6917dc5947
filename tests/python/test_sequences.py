"""Whatever calls came before, a simulation acts as a fresh one with the same state and values."""

import contextlib

import numpy as np
import pytest

import wraith

BOX = "&grid nx=8, ny=8, nz=8 / &parameter dt=0.004, seed=3 /"
WALLS = "&grid nx=8, ny={}, nz=40, cz=25 / &parameter dt=0.002, seed=3 /"
PLANE = "&grid nx=12, ny=12 / &parameter dt=0.004, seed=3 /"
STIRRED = "&velocity nu=0.02, u0=0.3, f0=0.2, kdn=1, kup=1 /"
RANDOM = f"{STIRRED} &initial_conditions iclist='random_v' /"
HEATED = "&scalar kappa=0.02, c0=0.01, skdn=1, skup=2 / &boussinesq gama=1 /"

# An input, and the keys that are changed, each with its range.
FAMILIES = {
    "stratified": (
        f"{BOX} &pdes solver='ROTBOUSS' / {RANDOM} &scalar kappa=0.02 / &boussinesq bvfreq=2 /"
        "&rotation omegaz=1 / &passive npassive=1, kappa=0.1 /",
        {"boussinesq.bvfreq": (1, 3), "boussinesq.xmom": (0.5, 2), "velocity.hek": (1, 2)},
    ),
    "magnetic": (
        f"{BOX} &pdes solver='HMHDB' / {RANDOM} &magfield mu=0.02 / &uniformb bz0=1 /"
        "&hallparam ep=0.1 / &wraith scheme='rk4', cfl=0 /",
        {"magfield.mu": (0, 1), "uniformb.bx0": (-1, 1), "hallparam.ep": (0, 0.2)},
    ),
    "filtered": (
        f"{BOX} &pdes solver='LHD' / {RANDOM} &alphav alpk=0.2 /",
        {"alphav.alpk": (0, 0.5), "velocity.nu": (0, 0.1)},
    ),
    "moist": (
        f"{BOX} &pdes solver='MOIST' / &moist nu=0.02, bkappa=0.02, bvfreq=1, bvuns=1, bvsat=-1 /"
        "&initial_conditions iclist='random_v' / &random_v u0=0.3 /",
        {"moist.bvsat": (-1, 1), "moist.bvfreq": (1, 2)},
    ),
    "penalised": (
        f"{BOX} &pdes solver='HDPNLT' / &velocity nu=0.02, u0=0.3 /"
        "&initial_conditions iclist='random_v' / &penalty radius=1.5, inveta=20 /",
        {"penalty.radius": (1, 2), "penalty.x0": (0, 1)},
    ),
    "gas": (
        f"{BOX} &pdes solver='COMPRHD' / {RANDOM} &compressible smach=0.5, gam1=1.4 /",
        {"velocity.nu": (0, 0.1), "compressible.gam1": (1.2, 2), "compressible.nu2": (0, 0.1)},
    ),
    "ideal gas": (
        f"{BOX} &pdes solver='COMPIHD' / {RANDOM} &scalar kappa=0.02 / &compressible gam1=1.4 /",
        {"velocity.nu": (0, 0.1), "scalar.kappa": (0, 0.1)},
    ),
    "condensate": (
        f"{BOX} &pdes solver='RGPE' / &wavefunction cspeed=1, lambda=0.5, v0=0.1 /"
        "&rotation omegaz=0.1 / &wraith scheme='rk3', cfl=0 /",
        {"wavefunction.lambda": (0.4, 1), "wavefunction.v0": (0, 0.2), "rotation.omegaz": (0, 0.2)},
    ),
    "plane": (
        f"{PLANE} &pdes solver='MHD' / {RANDOM} &magfield mu=0.02 /",
        {"velocity.nu": (0, 0.1), "magfield.hmu": (0, 1)},
    ),
    "shallow water": (
        f"{PLANE} &pdes solver='SWHD' / &velocity nu=0.02 / &scalar c0=1 / &gravity g=1 /",
        {"gravity.g": (1, 2), "gravity.switch": (0, 1)},
    ),
    "convection": (
        f"{WALLS.format(4)} &pdes solver='BOUSS' / {STIRRED} {HEATED}"
        "&wraith scheme='rk3', flowrate=0.1 /",
        {"boussinesq.gama": (0.5, 2), "velbound.vxzend": (-1, 1), "scabound.szsta": (-1, 1)},
    ),
    "convection on Chebyshev points": (
        f"{WALLS.format(4)} &pdes solver='BOUSS' / {STIRRED} {HEATED}"
        "&wraith basis='chebyshev', flowrate=0.1 /",
        {"boussinesq.gama": (0.5, 2), "velbound.vxzend": (-1, 1), "scabound.szsta": (-1, 1)},
    ),
    "convection in a plane": (
        f"{WALLS.format(1)} &pdes solver='BOUSS' / &velocity nu=0.02, f0=0.1 / {HEATED}",
        {"boussinesq.xtemp": (0, 2), "velbound.vyzsta": (-1, 1)},
    ),
}


def create(text, folder, **options):
    planar = {"dialect": "ghost2d"} if PLANE in text else {}
    return wraith.Simulation(text=text, directory=folder, precision="double", **planar, **options)


def fields_of(flow):
    return np.array([flow.gather(name) for name in flow.names("fields") + flow.names("forces")])


class Failure(Exception):
    pass


def fail_in_a_step(flow, stage):
    calls = []

    def callback(inside):
        calls.append(inside.time)
        for name in inside.names("forces")[:1]:
            inside[name] = 5.0
        if len(calls) > stage:
            raise Failure

    flow.set_force_callback(callback)
    with pytest.raises(Failure):
        flow.step()
    flow.set_force_callback(None)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("family", FAMILIES)
def test_detours_leave_no_trace(folder, family, seed):
    """`busy` is led astray between the calls that it shares with `plain`, which is made anew for
    each value, with that value in its input."""
    random = np.random.default_rng([seed, list(FAMILIES).index(family)])
    text, ranges = FAMILIES[family]
    keys = {}
    busy, plain = create(text, folder), create(text, folder / "plain")
    for _ in range(6):
        action = random.choice(["fields", "forces", "coefficient", "coefficient"])
        if action == "coefficient":
            key = random.choice(list(ranges))
            keys[key] = random.uniform(*ranges[key])
            busy.set_coefficient(key.split(".")[1], keys[key])
            assert busy.coefficient(key.split(".")[1]) == keys[key]
            state, plain = plain.save(), create(text, folder / "plain", set=keys)
            plain.restore(state)
        elif names := [name for name in busy.names(action) if name[0] != "V"]:
            name = random.choice(names)
            change = 1e-4 * random.normal(size=busy.global_shape)
            for flow in (busy, plain):
                flow[name] = flow.gather(name) + change
        for flow in (busy, plain):
            flow.step()

        detour = random.choice(["restore", "fail", "resume", "refusal"])
        if detour == "restore":
            state = busy.save()
            busy.set_coefficient(next(iter(ranges)).split(".")[1], 0.9)
            busy[busy.names("fields")[-1]] = 1.0
            with contextlib.suppress(wraith.Error):
                busy.step()
            busy.restore(state)
        elif detour == "fail":
            fail_in_a_step(busy, random.integers(2))
        elif detour == "resume":
            busy.write_checkpoint()
            busy = create(text, folder, resume=True)
        else:
            with pytest.raises(wraith.InputError):
                busy.set_coefficient("dt", -1)
        for flow in (busy, plain):
            flow.step(2)
        assert busy.time == pytest.approx(plain.time)
        np.testing.assert_allclose(fields_of(busy), fields_of(plain), rtol=0, atol=1e-10)


HD = f"{BOX} &pdes solver='HD' / &velocity nu=0.1 / &passive npassive=1, kappa=0.1 /"


@pytest.mark.parametrize("scheme", ["upstream", "rk3"])
def test_what_a_program_sets_is_projected_and_keeps_its_mean(folder, scheme):
    with create(HD, folder, set={"wraith.scheme": scheme}) as flow:
        flow["vx"] = 0.1 + np.sin(flow.x)
        flow["fy"] = 0.5 + np.sin(flow.y)[:, None]
        flow["fs1"] = 2.0
        flow.restore(flow.save())
        flow.step_to(0.1)
        for name, value in (("vx", 0.1), ("vy", 0.05), ("s1", 0.2), ("fx", 0), ("fz", 0)):
            np.testing.assert_allclose(flow.gather(name), value, atol=1e-13)


def test_a_refused_coefficient_changes_nothing(folder):
    with create(FAMILIES["convection"][0], folder) as flow:
        for name, value in (("hek", 2), ("kappa", -1), ("nu", np.inf)):
            before = flow.coefficient(name)
            with pytest.raises(wraith.InputError, match=name):
                flow.set_coefficient(name, value)
            assert flow.coefficient(name) == before
        flow.step()
    with create(HD, folder) as flow, pytest.raises(wraith.InputError, match="kappa_s1"):
        flow.set_coefficient("kappa_s1", -1)


def test_the_bath_follows_its_temperature(folder):
    text = (
        f"{BOX} &pdes solver='ARGL' / &wavefunction cspeed=1, lambda=0.4, kttherm=0.01 /"
        "&initial_conditions iclist='uniform_z' / &forcing forces='thermal_fq' /"
    )
    with create(text, folder) as flow:
        before = flow.gather("fre")
        flow.set_coefficient("kttherm", 0.04)
        np.testing.assert_allclose(flow.gather("fre"), 2 * before, atol=1e-12)


def test_only_run_needs_a_last_step(folder):
    with create(HD, folder) as flow, pytest.raises(wraith.InputError, match="step in &parameter"):
        flow.run()
