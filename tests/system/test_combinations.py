"""Random combinations of solvers, bases, schemes, formulas, records and particles. One rank in one
go must give what other ranks and threads give across a checkpoint."""

import random

import numpy as np
import pytest
import xarray
from harness import BASES, Typed

QUADRATIC_TERMS = [
    "-0.2*v",
    "0.1*v/mean(dot(v, v))",
    "vec(cos(t)*sin(y), 0, 0)",
    "0.01*vec(noise(), 0, 0)",
    "plane_mean(v) - v",
]
OTHER_TERMS = ["-exp(-(x - 3)**2)*v", "-0.1*v*dot(v, v)"]
FIELDS = ["v", "p", "curl(v)", "dx(vx*vz)*vx + vy*vz*mean(vx**2)"]
REDUCTIONS = [
    "z=0.3",
    "x=1, y=0.5",
    "average='xyt'",
    "average='z'",
    "kind='spectrum'",
    "kind='structure', average='t'",
    "stride=2",
]


def draw_flow(folder, dice):
    basis = dice.choice(BASES)
    solvers = ["ROTBOUSS", "MHD", "CUSTOM", "HMHD" if basis == "box" else "MHDBOUSS"]
    size = (dice.choice([8, 12, 18]), dice.choice([1, 6, 12]))
    case = Typed(folder, basis, solver=dice.choice(solvers), size=size).schedule(5e-3, 10, 2)
    case.set("velocity", nu=0.01).set("wraith", checkpoint=5)
    if scheme := dice.choice([None, "rk3", "rk4"]):
        case.set("wraith", scheme=scheme, phase_shift=basis == "box" and dice.random() < 0.5)

    inside = "1" if basis == "box" else "sin(pi*z)**2"
    case.set("start", v=f"{inside}*vec(sin(x + y) + 0.3*cos(2*x), cos(x) + sin(z), sin(x - y))")
    if "BOUSS" in case.solver:
        case.set("boussinesq", **{"bvfreq" if basis == "box" else "gama": 1.0})
        case.set("scalar", kappa=0.02).set("rotation", omegaz=2.0)
        case.set("start", th=f"{inside}*cos(x)")
    if "MHD" in case.solver:
        case.set("magfield", mu=0.02).set("hallparam", ep=0.1).set("uniformb", bz0=0.5)
        case.set("magbound", bbczsta="conducting", bbczend=dice.choice(["conducting", "vacuum"]))
        case.set("start", a=f"0.3*{inside}*vec(cos(y + z), sin(x), cos(x + y))")
    elif basis != "box" and dice.random() < 0.5:
        case.set("bottom", vy="0.2*sin(3*t)*cos(x)").set("wraith", flowrate=0.3)
    if dice.random() < 0.5:
        case.set("unknowns", scalars="c").set("start", c=f"{inside}*sin(x)")
        case.set("terms", c="-dot(v, grad(c)) + 0.01*lap(c) + c*(1 - c)")

    is_shifted = case.groups["wraith"].get("phase_shift")
    terms = dice.sample(QUADRATIC_TERMS + ([] if is_shifted else OTHER_TERMS), 2)
    if case.solver == "CUSTOM":
        case.set("unknowns", solenoidal="v")
        terms.append("-dot(v, grad(v)) + nu*lap(v)")
    return case.set("terms", v=" + ".join(f"({term})" for term in terms))


def draw_case(folder, seed):
    dice = random.Random(seed)
    case = draw_flow(folder, dice)
    for name in ("first", "second"):
        keys = f"fields='{dice.choice(FIELDS)}', every={dice.choice([0, 0.013, 0.02])}"
        case.add(f"&record name='{name}', {keys}, {dice.choice(REDUCTIONS)} /")
    if kind := dice.choice([None, "lag", "iner"]):
        case.flags.append(f"--particles={kind}")
        case.set("plagpart", maxparts=dice.choice([1, 7, 300]))
        case.set("pinerpart", tau=[0.1, 0.5], grav=40.0)
    return case


def stored_values(path):
    if path.suffix != ".nc":
        return np.fromfile(path)
    record = xarray.load_dataset(path)
    if "samples" in record:  # a mean over time gains an entry at the end of each run
        record = record.isel(time=-1)
    return np.concatenate([values.values.ravel() for values in record.values()])


@pytest.mark.parametrize("seed", range(12))
def test_ranks_threads_and_a_checkpoint_change_nothing(tmp_path, seed):
    whole, split = (draw_case(tmp_path / name, seed) for name in ("whole", "split"))
    whole.run()
    split.run("--set=parameter.step=10", ranks=3)
    split.run("--resume", ranks=1 + seed % 2, threads=2)
    files = [path for path in whole.out.rglob("*") if path.suffix in (".out", ".lag", ".nc")]
    assert {"vx.0003.out", "first.nc", "second.nc"} <= {path.name for path in files}
    for path in files:
        found = stored_values(split.out / path.relative_to(whole.out))
        np.testing.assert_allclose(found, stored_values(path), 1e-7, 1e-8, False, path.name)
