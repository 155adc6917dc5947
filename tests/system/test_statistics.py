"""Every statistic, on fields whose answer is known."""

import numpy as np
import pytest
import xarray
from harness import Case, convection, distance
from scipy.integrate import simpson

NU, KAPPA, GAMA = 0.02, 0.05, 3.0


def near(expected):
    return pytest.approx(expected, rel=2e-5, abs=2e-6)


@pytest.fixture(scope="module", params=[1, 3])
def found(request, tmp_path_factory):
    """Two samples of a parabola, with waves of opposite sign on top."""
    case = Case(tmp_path_factory.mktemp("known"), "BOUSS", (16, 8, 96), cz=25, box=(0.5, 2, 1))
    case.set("velocity", nu=NU).set("scalar", kappa=KAPPA).set("boussinesq", gama=GAMA)
    case.schedule(0.01, 10)
    bump = case.z * (1 - case.z)
    for number, sign in ((1, 1), (2, -1)):
        wave = sign * bump * np.cos(4 * case.x)
        case.write(
            number,
            vx=6 * bump + 2 * wave,
            vy=sign * bump * np.sin(1.5 * case.y),
            vz=-wave,
            th=-4 * wave - bump * (1 - 2 * case.z),
        )
    case.command("statistics", ranks=request.param)
    return xarray.load_dataset(case.out / "statistics.nc")


def test_profiles(found):
    z = found.z.values
    bump = z * (1 - z)
    assert found.vx_mean.values == near(6 * bump)
    assert found.vx_mean_slope.values == near(6 - 12 * z)
    assert found.th_mean.values == near(-bump * (1 - 2 * z))
    for name, amplitude in {"vx": 2, "vy": 1, "vz": 1, "th": 4}.items():
        assert found[f"{name}_rms"].values == near(amplitude * bump / np.sqrt(2))
    assert found.reynolds_stress_xz.values == near(-(bump**2))
    assert found.reynolds_stress_xy.values == near(0 * z)
    assert found.reynolds_stress_yz.values == near(0 * z)
    assert found.heat_flux.values == near(2 * bump**2)


def test_spectra_and_correlations(found):
    centre = found.sel(z=0.5, method="nearest")
    assert centre.vz_spectrum_kx.values == near((found.kx.values == 4) / 32 / 2)
    assert centre.vy_spectrum_ky.values == near((found.ky.values == 1.5) / 32 / 0.5)
    assert centre.vz_correlation_x.values == near(np.cos(4 * found.rx.values))
    assert centre.vz_correlation_y.values == near(1 + 0 * found.ry.values)
    assert centre.vy_correlation_y.values == near(np.cos(1.5 * found.ry.values))


def test_channel_numbers(found):
    friction, speed = np.sqrt(6 * NU), np.sqrt((36 + 2 + 0.5 + 0.5) / 30)
    expected = {
        "bulk_velocity": 1,
        "centreline_velocity": 1.5,
        "friction_velocity": friction,
        "rms_speed": speed,
        "reynolds": speed / NU,
        "reynolds_bulk": 1 / NU,
        "reynolds_centreline": 0.75 / NU,
        "reynolds_tau": friction / 2 / NU,
    }
    assert {name: float(found[name]) for name in expected} == near(expected)
    wall = np.minimum(found.z.values, 1 - found.z.values)
    assert found.z_plus.values == near(wall * friction / NU)
    assert found.log_law_indicator.values == near(wall * (6 - 12 * wall) / friction)


def test_convection_numbers(found):
    # The means of bump^2 and of its slope squared are 1/30 and 1/3.
    dissipation = NU * ((36 + 3) / 3 + (2.5 * 16 + 0.5 * 2.25) / 30)
    ways = [1 + 1 / GAMA, 1 + 2 / 30 / (KAPPA * GAMA), 1 + dissipation / (KAPPA * GAMA**2)]
    expected = {
        "dissipation": dissipation,
        "rayleigh": GAMA**2 / (NU * KAPPA),
        "prandtl": NU / KAPPA,
        "nusselt_wall": ways[0],
        "nusselt_flux": ways[1],
        "nusselt_dissipation": ways[2],
        "nusselt_spread": np.ptp(ways) / np.mean(ways),
        "nusselt_thermal_dissipation": 1 + (8 / 3 + 128 / 30 + 1 / 5) / GAMA**2,
        "thermal_layer_thickness": 0.5 / ways[0],
    }
    assert {name: float(found[name]) for name in expected} == near(expected)


def test_sums_carry_across_a_restart_and_match_those_of_stored_fields(tmp_path):
    case = convection(tmp_path, (16, 8, 96)).set("wraith", stats_step=10)
    case.run()
    case.set("status", stat=2).schedule(2e-3, 10, outputs=3).run(ranks=3)
    case.command("statistics", "--output", "later.nc")
    during = xarray.load_dataset(case.out / "statistics.nc")
    later = xarray.load_dataset(tmp_path / "later.nc")
    assert during.history_time.values == pytest.approx([0, 0.02, 0.04, 0.06])
    for name in ("vx_mean", "vz_rms", "heat_flux", "th_spectrum_kx"):
        assert distance(during[name].values, later[name].values) < 1e-10


@pytest.mark.parametrize("free", ["vbczsta", "vbczend"])
def test_a_half_channel_has_one_wall_and_its_whole_depth(tmp_path, free):
    case = Case(tmp_path, "HD", (4, 1, 64), cz=25, box=(1, 1, 2)).set("velocity", nu=0.5, f0=2.0)
    distance_to_wall = 2 - case.z if free == "vbczsta" else case.z
    case.set("velbound", **{free: "freeslip"}).set("wraith", stats_start=0)
    assert "Re_tau 8" in case.evolve(1e-4, 2, vx=2 * distance_to_wall * (4 - distance_to_wall))
    found = xarray.load_dataset(case.out / "statistics.nc")
    values = [found.friction_velocity, found.reynolds_tau, found.centreline_velocity]
    assert [float(value) for value in values] == pytest.approx([2, 8, 8], rel=1e-3)
    assert found.z_plus.values == pytest.approx(4 * distance_to_wall[:, 0, 0], rel=1e-3, abs=1e-12)


def test_unlike_walls_have_their_own_friction_and_heat_flux(tmp_path):
    case = Case(tmp_path, "BOUSS", (4, 1, 64), cz=25).set("velocity", nu=1.0, f0=2.0)
    case.set("scalar", kappa=1.0, s0=1.0).set("forcing", forces="uniform_fv;uniform_fs")
    case.set("boussinesq", gama=1.0).set("velbound", vxzend=3.0).set("wraith", stats_start=0)
    case.evolve(1e-5, 2, vx=case.z * (4 - case.z), th=case.z * (1 - case.z) / 2)
    found = xarray.load_dataset(case.out / "statistics.nc")
    names = [
        f"{name}_{side}" for name in ("friction_velocity", "nusselt") for side in ("bottom", "top")
    ]
    expected = [2, np.sqrt(2), 0.5, 1.5]
    assert [float(found[name]) for name in names] == pytest.approx(expected, rel=1e-3)
    assert float(found.z_plus[-2] / found.z_plus[1]) == pytest.approx(np.sqrt(0.5), rel=1e-3)
    # The source makes the flux vary with height, so no one number stands for the layer.
    assert float(found.heat_flux_top - found.heat_flux_bottom) == pytest.approx(1, rel=1e-3)
    assert not {"nusselt_wall", "nusselt_flux", "nusselt_spread"} & set(found)


def test_the_ohmic_dissipation_counts_for_the_nusselt_number(tmp_path):
    case = Case(tmp_path, "MHDBOUSS", (8, 1, 64), cz=25).set("boussinesq", gama=1.0)
    case.set("velocity", nu=0.1).set("scalar", kappa=0.2).set("magfield", mu=0.3)
    case.set("magbound", bbczsta="conducting", bbczend="conducting").set("wraith", stats_start=0)
    case.evolve(1e-7, 1, ay=np.sin(np.pi * case.z) / np.pi**2)
    found = xarray.load_dataset(case.out / "statistics.nc")
    assert float(found.nusselt_dissipation) == pytest.approx(1 + 0.3 * 0.5 / 0.2, rel=1e-3)


def test_the_pressure_of_a_scheme_has_no_mean(tmp_path):
    case = convection(tmp_path).set("wraith", scheme="rk3").schedule(0.01, 5, outputs=2)
    case.run()
    for number in (2, 3):
        profile = case.read("pr", number).mean(axis=(1, 2))
        assert abs(simpson(profile, dx=1 / 22)) < 1e-2 * profile.std()
