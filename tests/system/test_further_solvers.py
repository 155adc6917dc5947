"""The solvers with more scalars, a filter or an obstacle, and the damping of any order."""

import numpy as np
import pytest
from harness import BAD_INPUT, Case, convection, distance, turbulence
from periodic_model import Box, components, cross, uniform

NU, MU, KAPPA, KAPPAS = 0.02, 0.05, 0.03, (0.04, 0.01, 0.06)
BVFREQ, XMOM, XTEMP, OMEGA, DRY, WET = 1.3, 0.7, 1.9, 1.7, 0.8, 1.4
ALPK, ALPM, INVETA, RADIUS, CENTRE = 0.2, 0.3, 5.0, 1.4, (0.4, 0.5, 0.6)
STEPPED = {"MPHD": 3, "MPROTH": 2, "MPBOUSS": 2, "MPROTBOUSS": 2, "MOIST": 1}
FILTERED = ["LHD", "LAHD", "CAHD", "LAMHD"]


def describe(case):
    case.set("velocity", nu=NU).set("scalar", kappa=KAPPA).set("magfield", mu=MU)
    case.set("mscalar", c1param0=DRY, c2param0=WET)
    case.set("mscalar", **{f"kappa{i + 1}": kappa for i, kappa in enumerate(KAPPAS)})
    case.set("boussinesq", bvfreq=BVFREQ, xmom=XMOM, xtemp=XTEMP).set("rotation", omegaz=OMEGA)
    case.set("penalty", inveta=INVETA, radius=RADIUS, x0=CENTRE[0], y0=CENTRE[1], z0=CENTRE[2])
    return case.set("alphav", alpk=ALPK).set("alphab", alpm=ALPM)


def described(folder, solver):
    return describe(Case(folder, solver, (14, 10, 16), box=(1, 0.5, 2)))


def advected(box, velocity, f):
    if f.ndim == 4:
        return np.array([advected(box, velocity, component) for component in f])
    return -np.sum(velocity * box.grad(f), axis=0)


def assert_agreement(case, box, rates, state):
    case.evolve(0.01, 2, ranks=3, **components(state))
    for _ in range(2):
        state = box.step(rates, state, 0.01, stages=2)
    for name, expected in components(state).items():
        assert distance(case.read(name, 2), expected) < 1e-12, name


@pytest.mark.parametrize("solver", STEPPED)
def test_several_scalars_follow_their_equations(tmp_path, solver):
    case = described(tmp_path, solver)
    box, random = Box(case), np.random.default_rng(4)
    kappas = {f"th{i + 1}": KAPPAS[i] for i in range(STEPPED[solver])}
    if solver not in ("MPHD", "MPROTH"):
        kappas["th"] = KAPPA

    def rates(v, **scalars):
        change = {n: advected(box, v, s) + kappas[n] * box.lap(s) for n, s in scalars.items()}
        dv = cross(v, box.curl(v)) - 2 * ("ROT" in solver) * cross(uniform((0, 0, OMEGA)), v)
        if solver == "MOIST":
            dv[2] -= XMOM * BVFREQ * np.maximum(DRY * scalars["th"], WET * scalars["th1"])
            change["th"] += DRY * XTEMP * BVFREQ * v[2]
            change["th1"] += WET * XTEMP * BVFREQ * v[2]
        elif "BOUSS" in solver:
            dv[2] -= XMOM * BVFREQ * scalars["th"]
            change["th"] += XTEMP * BVFREQ * v[2]
        return {"v": box.project(dv) + NU * box.lap(v), **change}

    state = {"v": box.noise(random), **{name: box.noise(random, vector=False) for name in kappas}}
    assert_agreement(case, box, rates, state)


@pytest.mark.parametrize("solver", FILTERED)
def test_filtered_models_follow_their_equations(tmp_path, solver):
    case = described(tmp_path, solver)
    box, random = Box(case), np.random.default_rng(5)

    def rates(v, a=None):
        u, h, change = box.times(1 / (1 + ALPK**2 * box.k2), v), ALPK**2 / 2, {}
        o = box.curl(u)
        dv = advected(box, u, v) if solver == "LHD" else cross(u, box.curl(v))
        if solver == "CAHD":
            dv = box.times(1 + h * box.k2, cross(u, o))
            dv += h * (cross(box.lap(o), u) + cross(o, box.lap(u)))
        if a is not None:
            gain = 1 + ALPM**2 * box.k2
            b = box.times(1 / gain, box.curl(a))
            dv += cross(-box.lap(a), b)
            change["a"] = box.times(gain, box.project(cross(u, b)) + MU * box.lap(a))
        return {"v": box.project(dv) + NU * box.lap(v), **change}

    state = {"v": box.noise(random), **({"a": 0.3 * box.noise(random)} if "MHD" in solver else {})}
    assert_agreement(case, box, rates, state)


@pytest.mark.parametrize("solver", ["LAHD", "LAMHD"])
def test_the_lagrangian_models_keep_their_filtered_energy(tmp_path, solver):
    case = describe(turbulence(tmp_path, solver)).set("velocity", nu=0, f0=0).set("magfield", mu=0)
    case.set("wraith", scheme="rk4", cfl=0).schedule(1e-3, 100).run()
    assert np.ptp(case.series("abalance")[:, 1]) < 1e-10
    assert np.ptp(case.series("balance")[:, 1]) > 1e-4


def test_an_obstacle_brakes_the_flow_and_its_mean(tmp_path):
    case = described(tmp_path, "HDPNLT")
    box = Box(case)
    sides = 2 * np.pi * np.array([1, 0.5, 2])
    offsets = sides * (1 / np.array([14, 10, 16]) - CENTRE)
    radius = np.linalg.norm(np.array([case.x, case.y, case.z]) + uniform(offsets), axis=0)
    inside = (1 + np.tanh(75 * (1 - radius / RADIUS))) / 2
    start = box.noise(np.random.default_rng(6)) + uniform((1, 0, 0))
    box.live[0, 0, 0] = True

    def rates(v):
        return {"v": box.project(advected(box, v, v) - INVETA * inside * v) + NU * box.lap(v)}

    assert_agreement(case, box, rates, {"v": start})
    assert case.read("vx", 2).mean() < 0.999
    assert "does not apply the mechanical force" in case.set("velocity", f0=1.0).run("--check")


@pytest.mark.parametrize("solver", [*STEPPED, *FILTERED, "HDPNLT"])
def test_pruning_ranks_and_a_resume_change_no_file(tmp_path, solver):
    def make(name):
        case = describe(turbulence(tmp_path / name, solver)).set("status", mean=1, trans=1)
        case.set("parameter", rand=1, cort=0.016, sstep=5, cstep=2)
        if solver in STEPPED:
            case.set("initial_conditions", iclist="random_v;random_ms")
            case.set("forcing", forces="random_fv;random_fms")
            case.set("mscalar", cc10=1, cc20=2, cc30=3, ss10=1, ss20=1, ss30=1, skdn=1, skup=3)
        return case

    whole, split = make("whole"), make("split")
    whole.set("wraith", prune=False).run()
    split.run("--resume", "--set", "parameter.step=4")
    split.run("--resume", ranks=3)
    split.command("compare", ".", whole.folder, "--tolerance", 1e-11)
    if solver in STEPPED:
        assert split.read("th3", 1).std() == pytest.approx(3)


def test_the_fragments_of_several_scalars_are_run(tmp_path):
    case = described(tmp_path, "MPHD").set("mscalar", cc20=2.0, ss30=3.0, kappa2=0, kappa3=0)
    wave = """do k = ksta, kend
      R1(:, :, k) = {}*cos(2*pi*(k - 1)/nz)
    end do
    call fftp3d_real_to_complex(planrc, R1, {}, MPI_COMM_WORLD)"""
    (case.folder / "initialms.f90").write_text(wave.format("cc20", "th2"))
    (case.folder / "initialfms.f90").write_text(wave.format("ss30", "fs3"))
    case.schedule(0.01, 10).run("--user", ".")
    assert distance(case.read("th2", 2), 2 * np.cos(case.z / 2)) < 1e-13
    assert distance(case.read("th3", 2), 0.3 * np.cos(case.z / 2)) < 1e-13


DAMPED = {
    "vy": ("velocity", "nu", "hek", "hnu", "hok"),
    "th": ("scalar", "kappa", "hes", "hkappa", "hos"),
    "ay": ("magfield", "mu", "hem", "hmu", "hom"),
}


@pytest.mark.parametrize("name", DAMPED)
@pytest.mark.parametrize("keys", [{"cfl": 0.5}, {"scheme": "rk3"}], ids=["explicit", "exact"])
def test_hyperviscosity_and_hypoviscosity_damp_at_their_rate(tmp_path, name, keys):
    case = describe(Case(tmp_path, "MHD" if name == "ay" else "PHD", (24, 4, 8)))
    group, *names = DAMPED[name]
    case.set(group, **dict(zip(names, [1e-3, 3, 2.0, 2], strict=True))).set("wraith", **keys)
    slow, fast = 1e-6 * np.cos(2 * case.x), 1e-6 * np.cos(8 * case.x)
    case.evolve(0.1, 10, **{name: slow + fast})  # the viscous limit is a tenth of this dt
    assert distance(case.read(name, 2), slow * np.exp(-1e-3 * 2**6 - 2 / 2**4)) < 1e-5


def test_hyperviscosity_between_walls_is_refused(tmp_path):
    case = convection(tmp_path).set("velocity", hek=2)
    assert "hyperviscosity needs a periodic box" in case.run(status=BAD_INPUT)


def test_each_passive_scalar_has_its_own_diffusivity_and_walls(tmp_path):
    case = Case(tmp_path, "HD", (8, 1, 64), cz=25).set("velocity", nu=1.0)
    case.set("velbound", vbczsta="freeslip", vbczend="freeslip")
    case.set("passive", npassive=2, kappa=[1.0, 0.5], sbczsta=["constant", "flux"])
    first, second = np.sin(np.pi * case.z), np.cos(np.pi * case.z / 2)
    wave = np.exp(2j * case.x)
    case.evolve(5e-5, 1000, ranks=3, vx=3.0, s1=first * wave.real, s2=second * wave.real)
    moved = (wave * np.exp(-0.3j)).real
    assert distance(case.read("s1", 2), first * moved * np.exp(-0.05 * (4 + np.pi**2))) < 1e-4
    assert distance(case.read("s2", 2), second * moved * np.exp(-0.025 * (4 + np.pi**2 / 4))) < 1e-4
    assert case.series("scalar_s2")[-1, 1] == pytest.approx(np.mean(case.read("s2", 2) ** 2))


def test_passive_scalars_in_a_box_are_carried_and_do_not_act(tmp_path):
    case = turbulence(tmp_path, "HD")
    box, random = Box(case), np.random.default_rng(7)
    kappas = {f"s{i}": 0.01 * i for i in range(1, 6)}
    case.set("passive", npassive=5, kappa=list(kappas.values())).set("velocity", f0=0)
    case.set("initial_conditions", iclist="read_v")

    def rates(v, **scalars):
        change = {n: advected(box, v, s) + kappas[n] * box.lap(s) for n, s in scalars.items()}
        return {"v": box.project(cross(v, box.curl(v))) + 0.01 * box.lap(v), **change}

    state = {"v": box.noise(random), **{name: box.noise(random, vector=False) for name in kappas}}
    assert_agreement(case, box, rates, state)
