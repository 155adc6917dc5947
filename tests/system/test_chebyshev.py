"""Chebyshev points between walls, against exact and accepted answers."""

import itertools

import numpy as np
import pytest
from harness import Case, distance, order
from test_magnetic_walls import KINDS, root


def fixed_steps(folder, solver, size, **options):
    return Case(folder, solver, size, basis="chebyshev", **options).set("wraith", cfl=0)


def hartmann_error(folder, kind, hartmann, planes, steps=7000, **keys):
    """Of the steady profile of a liquid metal, between walls that are 2 apart."""
    nu, mu = 0.01, 100
    case = fixed_steps(folder, "MHD", (2, 1, planes), box=(1, 1, 2)).set("wraith", **keys)
    case.set("velocity", nu=nu, f0=nu).set("magfield", mu=mu).set("uniformb", bz0=hartmann)
    case.set("magbound", bbczsta=kind, bbczend=kind).evolve(0.4 / hartmann, steps)
    shape = 1 - np.cosh(hartmann * (case.z - 1)) / np.cosh(hartmann)
    scale = 1 / hartmann**2 if kind == "conducting" else 1 / (hartmann * np.tanh(hartmann))
    return distance(case.read("vx", 2), scale * shape)


def test_the_error_falls_exponentially_with_the_points(tmp_path):
    errors = [hartmann_error(tmp_path / str(n), "vacuum", 10, n) for n in (9, 13, 17, 21)]
    gains = np.divide(errors[:-1], errors[1:])
    assert 50 < gains[0] < gains[1] < gains[2]  # a power law's gains would fall
    assert errors[-1] < 1e-8


@pytest.mark.parametrize(
    ("kind", "scheme", "steps"),
    [("conducting", "rk3", 300), ("conducting", "rk4", 60), ("vacuum", "rk3", 3800)],
)
def test_hartmann_layers_at_200_under_the_controlled_step(tmp_path, kind, scheme, steps):
    assert hartmann_error(tmp_path, kind, 200, 97, steps, scheme=scheme, cfl=1.5) < 1e-6


def lively(folder, solver, basis, planes, **options):
    """Smooth and nonlinear, and at rest at the walls to a high order."""
    cz = 25 if basis == "continuation" else 0
    case = Case(folder, solver, (12, 12, planes + cz), cz=cz, basis=basis, **options)
    case.set("velocity", nu=2e-2, f0=0.1).set("wraith", scheme="rk3", cfl=0, dealias=True)
    x, y, s, c = case.x, case.y, np.sin(np.pi * case.z), np.cos(np.pi * case.z)
    rolls = -4 * np.pi * s**3 * c / 8
    fields = {"vx": rolls * np.sin(x) + s**4 * np.cos(y), "vy": s**4 * np.cos(2 * x + 1)}
    fields["vz"] = s**4 * np.cos(x) / 8
    if "BOUSS" in solver:
        case.set("scalar", kappa=3e-2).set("boussinesq", gama=1.0)
        fields["th"] = s**4 * np.sin(x + y)
    if "ROT" in solver:
        case.set("rotation", omegax=0.3, omegaz=0.5)
    if "MHD" in solver:
        case.set("magfield", mu=2e-2).set("magbound", bbczsta="conducting", bbczend="vacuum")
        case.set("uniformb", bx0=0.2, bz0=0.1)
        fields |= {"ax": s**6 * np.sin(y) / 10, "ay": s**6 * np.cos(x) / 10}
    case.write(1, **fields)
    return case.set("status", stat=1, outs=1)


@pytest.mark.parametrize("scheme", ["rk3", "rk4"])
@pytest.mark.parametrize("is_viscous", [True, False])
def test_the_order_in_time_is_the_terms_or_2_where_diffusion_leads(tmp_path, scheme, is_viscous):
    results = []
    for steps in (8, 16, 32):
        case = lively(tmp_path / str(steps), "HD", "chebyshev", 33).set("wraith", scheme=scheme)
        case.set("velocity", nu=0.2 if is_viscous else 1e-12, f0=0)
        case.schedule(0.1 / steps, steps).run()
        results.append(case.read("vy", 2))
    found = order(distance(*results[:2]), distance(*results[1:]))
    assert found == pytest.approx(2 if is_viscous else int(scheme[2]), abs=0.15)


@pytest.mark.parametrize("solver", ["HD", "BOUSS", "ROTBOUSS", "MHD", "MHDBOUSS"])
def test_the_two_bases_agree_on_a_nonlinear_flow(tmp_path, solver):
    uniform = lively(tmp_path / "uniform", solver, "continuation", 135)
    crowded = lively(tmp_path / "crowded", solver, "chebyshev", 49)
    uniform.schedule(4e-4, 500).run()
    crowded.schedule(2e-3, 100).run(ranks=3)
    uniform.command("regrid", "--basis", "chebyshev", "--nz", 49)
    for path in crowded.out.glob("*.0002.out"):
        name = path.name[:2]
        expected = np.fromfile(uniform.folder / "regridded" / path.name).reshape(crowded.shape)
        found = crowded.read(name, 2)
        if name == "pr":  # which holds a free constant
            found, expected = found - found[24].mean(), expected - expected[24].mean()
        if name not in ("ph", "ax", "ay", "az"):  # whose gauges differ at a vacuum
            assert distance(found, expected) < (1e-2 if name == "pr" else 1e-3), name


def test_tollmien_schlichting_growth(tmp_path):
    case = fixed_steps(tmp_path, "HD", (4, 1, 65), box=(1, 1, 2)).set("velocity", nu=1e-4, f0=2e-4)
    y, small = case.z - 1, 1e-9
    vx = 1 - y**2 + small * 4 * y * (1 - y**2) * np.sin(case.x)
    case.evolve(0.02, 10000, outputs=3, vx=vx, vz=small * (1 - y**2) ** 2 * np.cos(case.x))
    growth = np.log(case.read("vz", 4).std() / case.read("vz", 3).std()) / 200
    assert growth == pytest.approx(0.00373967, rel=2e-5)


@pytest.mark.parametrize(
    ("bottom", "top", "wavenumber", "critical"),
    [
        ("noslip", "noslip", 3.1163, 1707.762),
        ("freeslip", "freeslip", 2.22144, 657.511),
        ("noslip", "freeslip", 2.6823, 1100.650),
    ],
)
def test_the_onset_of_convection(tmp_path, bottom, top, wavenumber, critical):
    trials, rates = critical + np.array([-0.5, 0.5]), []
    for rayleigh in trials:
        case = fixed_steps(
            tmp_path / str(rayleigh), "BOUSS", (4, 1, 21), box=(1 / wavenumber, 1, 1)
        )
        case.set("velocity", nu=1.0).set("scalar", kappa=1.0).set("boussinesq", gama=rayleigh**0.5)
        case.set("velbound", vbczsta=bottom, vbczend=top)
        seed = 1e-8 * np.sin(np.pi * case.z) * np.cos(wavenumber * case.x)
        case.evolve(1e-3, 1000, outputs=2, th=seed)
        rates.append(np.log(case.read("th", 3).std() / case.read("th", 2).std()))
    assert np.interp(0, rates, trials) == pytest.approx(critical, abs=1e-3)


def test_ekman_layers_under_a_pressure_gradient(tmp_path):
    case = Case(tmp_path, "ROTBOUSS", (2, 2, 49), basis="chebyshev").set("boussinesq", gama=0)
    case.set("velocity", nu=0.1, f0=1.0).set("scalar", kappa=1.0).set("rotation", omegaz=40.0)
    case.set("wraith", cfl=0).evolve(5e-3, 6000)
    rate = np.sqrt(2j * 40 / 0.1)
    exact = (1 - np.cosh(rate * (case.z - 0.5)) / np.cosh(rate / 2)) / (2j * 40)
    assert distance(case.read("vx", 2) + 1j * case.read("vy", 2), exact) < 1e-9


@pytest.mark.parametrize(("bottom", "top"), itertools.product(KINDS, KINDS))
def test_magnetic_decay(tmp_path, bottom, top):
    k = 2

    def phase(kind, q):
        return 0 if kind == "conducting" else np.arctan(q / k)

    q = root(lambda q: q + phase(bottom, q) + phase(top, q) - np.pi, 0, 4)
    case = fixed_steps(tmp_path, "MHD", (4, 1, 17), box=(1 / k, 1, 1)).set("velocity", nu=1.0)
    case.set("magfield", mu=1.0).set("magbound", bbczsta=bottom, bbczend=top)
    mode = 1e-8 * np.sin(q * case.z + phase(bottom, q)) * np.cos(k * case.x)
    case.evolve(1e-4, 1000, ay=mode)
    assert distance(case.read("ay", 2), mode * np.exp(-0.1 * (k**2 + q**2))) < 1e-7


@pytest.mark.parametrize(("precision", "round_off"), [("double", 1e-13), ("single", 3e-5)])
@pytest.mark.parametrize("dt", [1e-8, 1e-3])
def test_divergence_and_slip_stay_at_round_off(tmp_path, precision, round_off, dt):
    case = lively(tmp_path, "MHDBOUSS", "chebyshev", 24, precision=precision)
    noise = np.random.default_rng(23).normal(size=(3, *case.shape))
    case.write(1, vx=noise[0], vy=noise[1], vz=0.1 * noise[2])
    case.schedule(dt, 10).run(ranks=3)
    vx, vy, vz = (case.read(name, 2).astype(float) for name in ("vx", "vy", "vz"))
    assert 0.1 < vx.std() < 2
    assert max(np.abs(part[[0, -1]]).max() for part in (vx, vy, vz)) < round_off
    series = np.polynomial.chebyshev
    points, k = 2 * case.z[:, 0, 0] - 1, 1j * np.fft.fftfreq(12, 1 / 12)
    slope = series.chebval(
        points, 2 * series.chebder(series.chebfit(points, vz.reshape(24, -1), 23))
    )
    across = np.fft.ifft2(k * np.fft.fft2(vx) + k[:, None] * np.fft.fft2(vy)).real
    assert np.abs(across + slope.T.reshape(case.shape)).max() < round_off * 23**2


def test_moving_and_free_walls_and_a_scalar_flux_give_their_steady_profiles(tmp_path):
    case = Case(tmp_path, "BOUSS", (4, 2, 9), basis="chebyshev").set("boussinesq", gama=0)
    case.set("velocity", nu=1.0, f0=2.0).set("velbound", vyzsta=0.5, vbczend="freeslip")
    case.set("scalar", kappa=1.0).set("scabound", sbczsta="flux", szsta=-2.0, szend=1.0)
    case.set("wraith", cfl=0).evolve(5e-3, 3000)
    assert distance(case.read("vx", 2), case.z * (2 - case.z)) < 1e-10
    assert distance(case.read("vy", 2), 0.5) < 1e-10
    assert distance(case.read("th", 2), 3 - 2 * case.z) < 1e-10


def test_a_held_flow_rate_takes_the_laminar_force(tmp_path):
    case = Case(tmp_path, "HD", (4, 2, 12), basis="chebyshev")
    case.set("velocity", nu=1.0, u0=0).set("wraith", flowrate=0.5, cfl=0)
    case.schedule(1e-3, 500, outputs=2).run()
    assert distance(case.read("vx", 3), 3 * case.z * (1 - case.z)) < 1e-10
    assert case.series("flowrate")[-1, 1] == pytest.approx(12 * 0.5, rel=1e-6)
