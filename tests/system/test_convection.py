"""Rayleigh-Benard convection and scalar walls, against accepted values."""

import netCDF4
import numpy as np
import pytest
from harness import Case, distance


def layer(folder, rayleigh, wavenumber, nx=4, prandtl=1.0, solver="BOUSS"):
    """In units of the gap and of the thermal diffusion time."""
    case = Case(folder, solver, (nx, 1, 64), cz=25, box=(1 / wavenumber, 1, 1))
    case.set("velocity", nu=prandtl).set("scalar", kappa=1.0)
    return case.set("boussinesq", gama=np.sqrt(rayleigh * prandtl))


@pytest.mark.parametrize(
    ("wall", "wavenumber", "critical"), [("noslip", 3.117, 1707.762), ("freeslip", 2.2214, 657.511)]
)
@pytest.mark.usefixtures("each_scheme")
def test_onset(tmp_path, wall, wavenumber, critical):
    trials, rates = critical * np.array([0.995, 1.005]), []
    for rayleigh in trials:
        case = layer(tmp_path / str(rayleigh), rayleigh, wavenumber)
        case.set("velbound", vbczsta=wall, vbczend=wall)
        seed = 1e-8 * np.sin(np.pi * case.z) * np.cos(wavenumber * case.x)
        case.evolve(1e-4, 3000, outputs=2, th=seed)
        rates.append(np.log(case.read("th", 3).std() / case.read("th", 2).std()))
    assert rates[0] < 0 < rates[1]
    assert np.interp(0, rates, trials) == pytest.approx(critical, rel=5e-4)


@pytest.mark.usefixtures("each_scheme")
def test_steady_roll_carries_clever_and_busses_heat_by_all_three_measures(tmp_path):
    case = layer(tmp_path, 1e4, 3.117, nx=32, prandtl=0.71)
    case.set("wraith", stats_start=0.7, stats_step=500)
    case.evolve(1e-4, 8000, th=10 * np.sin(np.pi * case.z) * np.cos(3.117 * case.x))
    with netCDF4.Dataset(case.out / "statistics.nc") as found:
        values = [float(found[f"nusselt_{way}"][...]) for way in ("wall", "flux", "dissipation")]
        assert float(found["rayleigh"][...]) == pytest.approx(1e4)
        assert float(found["nusselt_spread"][...]) < 0.01
    assert values == pytest.approx([2.661] * 3, rel=0.01)
    assert max(values) / min(values) < 1.01


def test_rotating_convection_settles(tmp_path):
    """Without the Hermitian step, a part of the state that no real field has grows for ever."""
    case = Case(tmp_path, "ROTCON", (16, 8, 48), cz=25, box=(0.32, 0.16, 1))
    case.set("velocity", nu=1e-2, u0=0).set("boussinesq", gama=1.0).set("rotation", omegaz=0.05)
    case.set("scalar", kappa=1e-2, c0=1e-3, skdn=1, skup=7, cparam0=1, cparam1=2)
    case.schedule(0.025, 1000, outputs=6).run()
    energy = case.series("balance")[:, 1]
    assert 0.02 < energy[-1] < 0.05
    assert energy[-1] == pytest.approx(energy[-2], rel=1e-3)
    stored = sum(np.mean(case.read(name, 7) ** 2) for name in ("vx", "vy", "vz"))
    assert energy[-1] == pytest.approx(stored, rel=1e-5)


@pytest.mark.parametrize(
    ("top", "harmonic"), [("flux", np.pi), ("constant", np.pi / 2)], ids=["both", "bottom"]
)
@pytest.mark.usefixtures("each_scheme")
def test_scalar_mode_decays_at_the_exact_rate_over_a_flux_wall(tmp_path, top, harmonic):
    case = layer(tmp_path, 0, 2).set("scabound", sbczsta="flux", sbczend=top)
    mode = np.cos(harmonic * case.z) * np.cos(2 * case.x)
    case.evolve(5e-5, 2000, th=mode)
    assert distance(case.read("th", 2), mode * np.exp(-0.1 * (4 + harmonic**2))) < 1e-4


@pytest.mark.parametrize(("bottom", "value"), [("constant", 3.0), ("flux", -2.0)])
def test_wall_values_give_the_conducting_profile(tmp_path, bottom, value):
    case = Case(tmp_path, "BOUSS", (4, 1, 44), cz=25)
    case.set("velocity", nu=1.0).set("scalar", kappa=1.0).set("boussinesq", gama=0)
    case.set("scabound", sbczsta=bottom, szsta=value, szend=1.0).evolve(5e-4, 12000)
    assert distance(case.read("th", 2), 3 - 2 * case.z) < 1e-5
