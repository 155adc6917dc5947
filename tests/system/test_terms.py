"""Every term of every periodic solver, with its sign, on fields that fill all modes."""

import numpy as np
import pytest
from harness import Case, distance, turbulence
from periodic_model import Box, components, cross, uniform

FEATURES = {
    "HD": "",
    "PHD": "scalar",
    "ROTH": "rotation",
    "PROTH": "scalar rotation",
    "BOUSS": "scalar buoyancy",
    "ROTBOUSS": "scalar buoyancy rotation",
    "MHD": "magnetic",
    "MHDB": "magnetic uniform",
    "RMHDB": "magnetic uniform rotation",
    "HMHD": "magnetic hall",
    "HMHDB": "magnetic hall uniform",
    "ROTBOUMHDB": "scalar buoyancy rotation magnetic uniform",
}
NU, KAPPA, MU, BVFREQ, XMOM, XTEMP, HALL = 0.02, 0.03, 0.05, 1.3, 0.7, 1.9, 0.11
OMEGA, FIELD = (0.4, -0.9, 1.7), (0.3, 0.5, -0.8)


def described(folder, solver):
    case = Case(folder, solver, (14, 10, 16), box=(1, 0.5, 2))
    case.set("velocity", nu=NU).set("scalar", kappa=KAPPA).set("magfield", mu=MU)
    case.set("boussinesq", bvfreq=BVFREQ, xmom=XMOM, xtemp=XTEMP).set("hallparam", ep=HALL)
    case.set("rotation", **dict(zip(["omegax", "omegay", "omegaz"], OMEGA, strict=True)))
    return case.set("uniformb", **dict(zip(["bx0", "by0", "bz0"], FIELD, strict=True)))


def equations(box, features):
    def has(feature):
        return feature in features

    def rates(v, th=None, a=None):
        dv = cross(v, box.curl(v)) - 2 * has("rotation") * cross(uniform(OMEGA), v)
        change = {}
        if th is not None:
            dv[2] -= has("buoyancy") * XMOM * BVFREQ * th
            heating = has("buoyancy") * XTEMP * BVFREQ * v[2]
            change["th"] = heating - np.sum(v * box.grad(th), axis=0) + KAPPA * box.lap(th)
        if a is not None:
            b = box.curl(a) + has("uniform") * uniform(FIELD)
            j = box.curl(b)
            dv += cross(j, b)
            change["a"] = box.project(cross(v - has("hall") * HALL * j, b)) - MU * j
        return {"v": box.project(dv) + NU * box.lap(v), **change}

    return rates


@pytest.mark.parametrize("solver", FEATURES)
def test_two_steps_agree_with_the_equations(tmp_path, solver):
    case, features = described(tmp_path, solver), FEATURES[solver].split()
    box, random = Box(case), np.random.default_rng(3)
    state = {"v": box.noise(random)}
    if "scalar" in features:
        state["th"] = box.noise(random, vector=False)
    if "magnetic" in features:
        state["a"] = 0.3 * box.noise(random)
    case.set("status", outs=2).evolve(0.01, 2, ranks=3, **components(state))
    for _ in range(2):
        state = box.step(equations(box, features), state, 0.01, stages=2)

    state["w"] = box.curl(state["v"])
    if "magnetic" in features:
        state |= {"b": box.curl(state["a"]), "j": box.lap(state["a"])}
    for name, expected in components(state).items():
        assert distance(case.read(name, 2), expected) < 1e-12, name


@pytest.mark.parametrize("fft", ["fftw", "stockham"])
def test_unstable_stratification_amplifies_no_round_off(tmp_path, fft):
    """The flow saturates, while the linear terms alone would grow by 1e18."""
    case = turbulence(tmp_path, "BOUSS", size=(16, 18, 32)).set("velocity", nu=0.3, f0=0)
    case.set("boxparams", lz=4.0).set("scalar", kappa=0.3).set("boussinesq", bvfreq=1.0, xmom=-1.0)
    case.schedule(0.02, 3000).run(env={"WRAITH_FFT": fft})
    stored = sum(np.mean(case.read(name, 2) ** 2) for name in ("vx", "vy", "vz"))
    assert case.series("balance")[-1, 1] == pytest.approx(stored, rel=1e-10)


def test_the_coriolis_force_turns_a_flow_between_walls_clockwise(tmp_path):
    case = Case(tmp_path, "ROTBOUSS", (4, 4, 64), cz=25).set("velocity", nu=0)
    case.set("scalar", kappa=0).set("boussinesq", gama=0).set("rotation", omegaz=2.0)
    case.evolve(1e-3, 100, flags=["--ord", 4], vx=np.sin(np.pi * case.z))
    assert distance(case.read("vy", 2), -np.sin(0.4) * np.sin(np.pi * case.z)) < 1e-6
