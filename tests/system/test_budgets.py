"""The budgets, the moments and the statistics of a box."""

import numpy as np
import pytest
from harness import BAD_INPUT, BASES, Typed, turbulence

START = """
&let bump = "sin(pi*z/top)**2", top = {top}
     wave = "vec(sin(y + 1)*cos(2*pi*z/top), cos(x - y), sin(x) + cos(2*y - x))*bump" /
&start v = "0.05*top*curl(wave) + vec(bump, 0.3*bump, 0)" {more} /
"""
MORE = {
    "HD": "",
    "ROTBOUSS": ', th = "0.5*wavex + 0.3*wavez + bump"',
    "MHD": ', a = "0.03*top*curl(wave*bump)*top/3"',
}
TERMS = {"HD": {"typed"}, "ROTBOUSS": {"buoyancy", "coriolis"}, "MHD": {"lorentz"}}
USUAL = {
    "production",
    "dissipation",
    "turbulent_transport",
    "pressure_transport",
    "viscous_transport",
}


def stirred(folder, basis, solver="HD", **options):
    text = START.format(top="'2*pi'" if basis == "box" else 1, more=MORE[solver])
    size = (16, 16, {"box": 18, "continuation": 128, "chebyshev": 41}[basis])
    case = Typed(folder, basis, text, solver, size, **options).set("velocity", nu=0.02, u0=0.0)
    case.set("scalar", kappa=0.015, c0=0.0).set("magfield", mu=0.015, a0=0.0).set(
        "rotation", omegaz=0.5
    )
    case.set("boussinesq", **{"bvfreq" if basis == "box" else "gama": 1.5})
    case.set("magbound", bbczsta="conducting", bbczend="conducting")
    return case.set("wraith", scheme="rk3", cfl=0, budgets=True)


def rows(statistics, budget):
    names = [name for name in statistics if name.startswith(f"{budget}_")]
    return {name[len(budget) + 1 :]: statistics[name].values for name in names}


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("solver", MORE)
def test_the_terms_add_up_to_the_measured_change(tmp_path, basis, solver):
    case = stirred(tmp_path, basis, solver).schedule(1e-3, 1).set("parameter", step=102, tstep=100)
    if solver == "HD":
        case.add("&terms v = '-0.3*v - 0.2*sqrt(1 + dot(v, v))*v' /")
    case.set("wraith", stats_start=0.1).run(ranks=3)
    statistics = case.load("statistics")
    assert set(rows(statistics, "k")) == USUAL | TERMS[solver]
    budgets = ["k", *(f"stress_{pair}" for pair in ("xx", "xy", "xz", "yy", "yz", "zz"))]
    for budget in budgets + ["th_variance"] * (solver == "ROTBOUSS"):
        terms = rows(statistics, budget)
        largest = max(np.abs(values).max() for values in terms.values())
        residual = sum(terms.values()) - statistics[f"change_of_{budget}"].values
        assert np.abs(residual).max() < (1e-5 if basis == "box" else 2e-3) * largest, budget
    for name, values in rows(statistics, "k").items():
        if name.endswith("transport"):  # which only moves energy
            total = values.mean() if basis == "box" else np.trapz(values, statistics.z)
            assert abs(total) < 5e-3 * np.abs(values).max(), name


def test_each_term_and_moment_against_numpy(tmp_path):
    case = stirred(tmp_path, "box", "ROTBOUSS").schedule(0.01, 10)
    case.set("velocity", f0=0.3, kdn=1, kup=2).set("forcing", forces="random_fv")
    case.add("&record name='all', fields='p', 'grad(v)', 'curl(v)', from=0.1 /").set(
        "wraith", stats_start=0.1
    )
    case.run(ranks=3)
    statistics, record = case.load("statistics"), case.load("all").isel(time=0)

    def mean(values):
        return values.mean((-2, -1))

    def departure(values):
        return values - mean(values)[..., None, None]

    def slope(profile):  # of one that the 2/3 rule need not keep, so on twice the planes
        return np.fft.irfft(1j * np.arange(len(profile) // 2 + 1) * np.fft.rfft(profile))[::2]

    def finer(values):
        return 4 * np.fft.irfft(np.fft.rfft(values, axis=-3), 72, -3)

    v = np.array([case.read(name, 2) for name in ("vx", "vy", "vz")])
    u, theta, p = departure(v), departure(case.read("th", 2)), departure(record.p.values)
    gradient = np.array([[record[f"field_2{i}{j}"] for j in "xyz"] for i in "xyz"])
    expected = {
        "k_production": -(mean(u * u[2]) * mean(gradient[2])).sum(0),
        "k_dissipation": -0.02 * mean(departure(gradient) ** 2).sum((0, 1)),
        "k_pressure_transport": -slope(mean(finer(p) * finer(u[2])))[::2],
        "k_viscous_transport": 0.01 * slope(slope(mean(finer(u) ** 2).sum(0))),
        "k_buoyancy": -1.5 * mean(theta * u[2]),
        "stress_xz_pressure_strain": mean(p * (gradient[0, 2] + gradient[2, 0])),
        "th_variance_heating": 3 * mean(theta * u[2]),
        "turbulent_energy": mean(u**2).sum(0) / 2,
        "pressure_rms": np.sqrt(mean(p**2)),
        "vorticity_y_rms": np.sqrt(mean(departure(record.field_3y.values) ** 2)),
        "vz_skewness": mean(u[2] ** 3) / mean(u[2] ** 2) ** 1.5,
        "th_flatness": mean(theta**4) / mean(theta**2) ** 2,
    }
    for name, values in expected.items():
        assert statistics[name].values == pytest.approx(values, abs=1e-8), name
    # The 2/3 rule takes a little of the flux of energy.
    transport = -slope(mean((finer(u) ** 2).sum(0) * finer(u[2])))[::2] / 2
    assert statistics.k_turbulent_transport.values == pytest.approx(
        transport, abs=0.02 * np.abs(transport).max()
    )
    assert np.abs(statistics.k_force).max() > 1e-3


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize(("ny", "size"), [(1, 1), (10, 1), (10, 1e-12)])
def test_moments_about_a_large_mean_in_single_precision(tmp_path, basis, ny, size):
    start = f'&start th = "{size}*(50 + sin(x + 1) + cos(2*x + 2)/2)" /'
    case = Typed(tmp_path, basis, start, "BOUSS", (14, ny), precision="single").schedule(1e-9, 1)
    case.set("velocity", nu=1e-3, u0=0.0).set("scalar", kappa=1e-3, c0=0.0)
    case.set("boussinesq", **{"bvfreq" if basis == "box" else "gama": 0.0})
    case.set("scabound", sbczsta="flux", sbczend="flux")
    case.set("wraith", budgets=True, stats_step=1, stats_start=1e-9).run(ranks=3, threads=2)
    middle = case.load("statistics").isel(z=slice(5, -5))
    assert middle.th_skewness.values == pytest.approx(-(3 / 8) / (5 / 8) ** 1.5, abs=1e-4)
    assert middle.th_flatness.values == pytest.approx((99 / 128) / (5 / 8) ** 2, abs=1e-4)
    assert middle.th_rms.values / size == pytest.approx(np.sqrt(5 / 8), rel=1e-5)


@pytest.mark.parametrize("shifts", [False, True])
def test_the_spectrum_the_flux_and_the_scales_of_a_box(tmp_path, shifts):
    case = turbulence(tmp_path, "HD", (16, 16, 16)).set("velocity", kup=7).schedule(0.01, 20)
    case.set("wraith", scheme="rk3", stats_start=0.2, phase_shift=shifts).run(ranks=3)
    statistics = Typed.load(case, "statistics")
    k = np.array(np.meshgrid(*[np.fft.fftfreq(32, 1 / 32)] * 3, indexing="ij"))[::-1]
    places = np.ix_(range(3), *[np.fft.fftfreq(16, 1 / 16).astype(int)] * 3)
    v = np.zeros(k.shape, complex)  # on twice the points, where nothing aliases
    v[places] = np.fft.fftn(
        [case.read(name, 2) for name in ("vx", "vy", "vz")], axes=(1, 2, 3), norm="forward"
    )

    def real(amplitudes):
        return np.fft.ifftn(amplitudes, axes=(-3, -2, -1), norm="forward").real

    def by_shell(density):
        shells = np.linalg.norm(k, axis=0).round().astype(int)
        return np.bincount(shells.ravel(), density.real.sum(0).ravel())[: 9 if shifts else 6]

    advection = np.fft.fftn(
        -(real(v)[:, None] * real(1j * k[:, None] * v)).sum(0), axes=(1, 2, 3), norm="forward"
    )
    energy, lost = by_shell(abs(v) ** 2 / 2), by_shell(0.01 * (k**2).sum(0) * abs(v) ** 2)
    variance, dissipation = 2 * energy.sum() / 3, lost.sum()
    slope = real(1j * k[0] * v[0])[::2, ::2, ::2]
    expected = {
        "spectrum": energy,
        "flux": -np.cumsum(by_shell(v.conj() * advection)),
        "dissipation_spectrum": lost,
        "dissipation": dissipation,
        "reynolds_lambda": variance * np.sqrt(15 / (0.01 * dissipation)),
        "kolmogorov_length": (1e-6 / dissipation) ** 0.25,
        "kmax_eta": (7 if shifts else 5) * (1e-6 / dissipation) ** 0.25,
        "integral_length": np.pi / 2 / variance * (energy[1:] / statistics.k.values[1:]).sum(),
        "derivative_skewness": (slope**3).mean() / (slope**2).mean() ** 1.5,
    }
    for name, values in expected.items():
        assert statistics[name].values == pytest.approx(values, rel=1e-9, abs=1e-13), name


def test_standard_errors_are_those_of_blocks_and_outlast_a_restart(tmp_path):
    def rising(name, steps):
        text = "&start v='vec(0, sin(x), 0)' / &terms vx='1' /"
        case = Typed(tmp_path / name, "box", text, "HD", (4, 4, 4)).set("velocity", nu=0.1, u0=0.0)
        return (
            case.schedule(0.01, 1)
            .set("parameter", step=steps, tstep=20)
            .set("wraith", budgets=True)
        )

    whole, resumed, restarted = rising("a", 42), rising("b", 19), rising("c", 21)
    whole.run()
    resumed.run("--resume")
    resumed.set("parameter", step=42).run("--resume")
    restarted.run()
    restarted.set("status", stat=2).set("parameter", step=42).run(ranks=2)
    statistics = whole.load("statistics")
    blocks = (np.arange(40) / 100).reshape(10, 4).mean(1)
    assert statistics.standard_error_of_vx_mean.values == pytest.approx(
        blocks.std(ddof=1) / np.sqrt(10)
    )
    assert resumed.load("statistics").equals(statistics)
    for name in (
        "k_dissipation",
        "standard_error_of_k_dissipation",
        "change_of_k",
        "standard_error_of_dissipation",
    ):
        assert restarted.load("statistics")[name].values == pytest.approx(statistics[name].values)
        assert np.abs(statistics[name]).min() > 0


def test_budgets_that_are_switched_on_later_have_their_own_count(tmp_path):
    late, only = (stirred(tmp_path / name, "box").schedule(0.01, 2, outputs=2) for name in "ab")
    late.set("wraith", budgets=False, stats_start=0.0).set("parameter", step=2).run("--resume")
    late.set("wraith", budgets=True).set("parameter", step=5).run("--resume")
    only.set("wraith", stats_start=0.02).run()
    only.command("statistics", "--first=2", "--output=out/stored.nc", ranks=2)
    for name in ("k_production", "k_pressure_transport", "vx_flatness"):
        expected = only.load("statistics")[name].values
        assert late.load("statistics")[name].values == pytest.approx(expected, abs=1e-10)
        assert only.load("stored")[name].values == pytest.approx(expected, abs=1e-10)


def test_a_filtered_model_has_no_budgets(tmp_path):
    case = turbulence(tmp_path, "LAHD").set("alphav", alpk=0.1).set("wraith", budgets=True)
    assert "incompressible velocity" in case.run(status=BAD_INPUT)
