"""A restart or a resume continues one past, and sets aside what belongs to another."""

import sys

import numpy as np
import pytest
import xarray
from harness import BAD_INPUT, BUILD, DIFFERENT, Case, convection, distance, turbulence

sys.path.insert(0, str(BUILD / "share/wraith/python"))
import wraith  # noqa: E402

LAG = ("--particles", "lag")


def tracers(folder):
    """Fields at t = 0, 2 and 4, with particles at each half unit. Many leave the box."""
    case = Case(folder, "HD", (8, 8, 8)).set("velocity", nu=0.01, u0=2.0, kdn=1, kup=1)
    case.set("initial_conditions", iclist="abc_v").set("wraith", netcdf=True)
    case.set("plagpart", maxparts=20, lgmult=4, dopacc=0, ilgwrtunit=1)
    return case.schedule(0.05, 40, outputs=2)


def paths(case):
    return xarray.load_dataset(case.out / "trajectories.nc")


def test_a_restart_takes_the_particles_of_its_time_and_goes_on_with_their_paths(tmp_path):
    whole, broken = tracers(tmp_path / "whole"), tracers(tmp_path / "broken")
    whole.run(*LAG)
    broken.set("parameter", step=41).run(*LAG)
    broken.set("parameter", step=81).set("status", stat=2).set("plagpart", lgmult=2)
    broken.run(*LAG, ranks=3)
    found = paths(broken)
    assert found.time.values == pytest.approx([0, 0.5, 1, 1.5, 2, 3, 4])
    assert np.abs(found.x.sel(time=2) - np.pi).max() > np.pi
    assert distance(found.x.values[-1], paths(whole).x.values[-1]) < 1e-10
    assert np.fromfile(broken.out / "xlg.00000007.lag")[1] == pytest.approx(4)

    (broken.out / "xlg.00000005.lag").unlink()
    assert "no particles of t = 2" in broken.run(*LAG, status=BAD_INPUT)


def test_going_back_sets_the_old_future_aside(tmp_path):
    case = tracers(tmp_path).set("parameter", cstep=10)
    case.run(*LAG)
    old_fields, old_paths = case.read("vx", 3), paths(case)
    case.set("status", stat=2).set("velocity", nu=0.2).set("parameter", step=61).run(*LAG)
    assert paths(case).time.values[-1] == pytest.approx(3)
    assert xarray.load_dataset(case.out / "trajectories.superseded-1.nc").x.equals(old_paths.x)
    assert case.series("balance")[:, 0] == pytest.approx(np.arange(7) / 2)
    assert case.series("superseded-1/balance")[:, 0] == pytest.approx([2.5, 3, 3.5, 4])
    with pytest.warns(UserWarning, match="earlier run"):
        assert wraith.open_run(tmp_path).time.values == pytest.approx([0, 2])

    case.set("parameter", dt=0.025, step=81).run(*LAG)  # number 3 is now of another time
    assert np.array_equal(np.fromfile(case.out / "superseded-1/vx.0003.out"), old_fields.ravel())


def test_a_resumed_run_numbers_its_particles_on(tmp_path):
    case = tracers(tmp_path).set("parameter", step=41)
    case.run(*LAG, "--resume")
    case.set("parameter", step=121, tstep=80).run(*LAG, "--resume")
    times = [np.fromfile(path)[1] for path in sorted(case.out.glob("xlg.*.lag"))]
    assert times == pytest.approx([0, 0.5, 1, 1.5, 2, 3, 4, 5, 6])


def test_a_changed_input_is_named_and_its_force_acts(tmp_path):
    case = turbulence(tmp_path, "HD").set("velocity", u0=0.0, nu=0.0, f0=1e-6)
    case.run("--resume")
    case.set("velocity", f0=-1e-6, u0=1.0).set("parameter", step=31)
    printed = case.run("--resume")
    assert "velocity.f0 from 1e-06 to -1e-06" in printed
    assert "the start of v, which has no effect" in printed
    # The force has acted for 11 steps one way, and for 9 the other.
    assert distance(case.read("vx", 3), 0.2 * case.read("vx", 2)) < 1e-6


@pytest.mark.parametrize("goes_on", [("--resume",), ("--set", "status.stat=2")])
def test_statistics_of_another_flow_are_set_aside(tmp_path, goes_on):
    case = convection(tmp_path).set("wraith", stats_step=2)
    case.run("--resume")
    case.set("scalar", kappa=2e-2).set("parameter", step=21)
    assert "another kappa" in case.run(*goes_on)
    old, new = (
        xarray.load_dataset(case.out / f"statistics{tag}.nc") for tag in (".superseded-1", "")
    )
    assert (float(old.prandtl), float(new.prandtl)) == (1, 0.5)
    assert old.history_time.max() <= new.history_time.min()


def test_the_tools_read_what_a_run_ran_with(tmp_path):
    case = convection(tmp_path)
    changes = ("parameter.dt=1e-3", "status.odir=elsewhere", "boussinesq.gama=2")
    case.run(*(f"--set={change}" for change in changes))
    record = (tmp_path / "run.nml").read_text()
    for line in ("gama = 2", "xmom = 1", "nz = 48", "--set=parameter.dt=1e-3", 'version = "'):
        assert line in record
    assert wraith.open_run(tmp_path).time.values == pytest.approx([0, 0.01])
    assert wraith.open_run(tmp_path / "elsewhere").time.values == pytest.approx([0, 0.01])
    case.command("convert")
    assert float(xarray.load_dataset(tmp_path / "elsewhere/fields.0002.nc").time[0]) == 0.01
    assert [path.name for path in wraith.plot(tmp_path, only="slice")] == ["temperature.png"]

    # The record is an input too, and gives the same run.
    again = tmp_path / "again"
    again.mkdir()
    case.command("run", again, "--input", tmp_path / "run.nml")
    assert "0 past the tolerance" in case.command("compare", ".", again, "--tolerance", 0)


def test_compare_sees_particles_and_names_what_it_skips(tmp_path):
    for name, tau in (("a", 0.5), ("b", 5.0)):
        case = tracers(tmp_path / name).set("pinerpart", tau=tau).set("parameter", step=11)
        case.run("--particles", "iner")
    printed = case.command("compare", "../a", ".", status=DIFFERENT)
    assert [line.split()[0] for line in printed.splitlines() if "DIFFERS" in line][-1] == "xlg"
    assert "not compared: statistics.nc, trajectories.nc" in printed
