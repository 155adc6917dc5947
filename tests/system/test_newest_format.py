"""The input format of the newest GHOST, whose physical keys are in a group named for the solver."""

import numpy as np
import pytest
from harness import BAD_INPUT, Case, distance
from periodic_model import Box, components


def newest(folder, solver, **keys):
    case = Case(folder, solver, (12, 16, 20)).set(solver, nu=0.02, **keys)
    return case.set("status", dt=0.01, step=11, tstep=10, cstep=1, sstep=10, cort=0.031)


PAIRS = {
    "rotation": ("HD", {"dorot": True, "omegaz": 2.0}, "ROTH", {"rotation": {"omegaz": 2.0}}),
    "idle rotation": ("HD", {"dorot": False, "omegaz": 2.0}, "HD", {}),
    "buoyancy": (
        "BOUSS",
        {"bkappa": 0.03, "bvfreq": 1.5},
        "BOUSS",
        {"scalar": {"kappa": 0.03}, "boussinesq": {"bvfreq": 1.5}},
    ),
    "hall": (
        "MHD",
        {"eta": 0.04, "dob0": True, "b0z": 0.7, "dohall": True, "epsilon": 0.1},
        "HMHDB",
        {"magfield": {"mu": 0.04}, "uniformb": {"bz0": 0.7}, "hallparam": {"ep": 0.1}},
    ),
}


@pytest.mark.parametrize("pair", PAIRS)
def test_the_new_keys_mean_what_the_old_ones_do(tmp_path, pair):
    solver, keys, old_solver, groups = PAIRS[pair]
    new = newest(tmp_path / "new", solver, **keys)
    old = Case(tmp_path / "old", old_solver, (12, 16, 20)).set("velocity", nu=0.02)
    for group, values in groups.items():
        old.set(group, **values)
    box, random = Box(new), np.random.default_rng(8)
    state = {"v": box.noise(random)}
    state |= {"th": box.noise(random, vector=False)} if solver == "BOUSS" else {}
    state |= {"a": 0.3 * box.noise(random)} if solver == "MHD" else {}
    old.evolve(0.01, 10, **components(state))
    new.write(1, **components(state))
    new.set("status", stat=1).run(ranks=3)
    for name in components(state):
        assert distance(new.read(name, 2), old.read(name, 2)) < 1e-12


def test_arrays_give_each_scalar_its_own_field_and_files(tmp_path):
    case = newest(tmp_path, "HD", npassive=3).set("passive", kappa=[0.1, 0.2, 0.3])
    case.set("initial_conditions", iclist="null_v;random_s")
    case.set("random_s", c0=[1.0, 2.0, 3.0], kdn=[1, 2, 3], kup=[1, 2, 3]).run()
    for i in (1, 2, 3):
        rows = case.series(f"scalar_s{i}")
        assert rows[0, 1] == pytest.approx(i**2)
        assert rows[-1, 1] / rows[0, 1] == pytest.approx(np.exp(-0.02 * i**3), rel=1e-3)
        assert case.series(f"sspectrum_s{i}.0001")[:, 1].argmax() == i - 1


def test_a_puff_stands_where_it_is_put(tmp_path):
    case = newest(tmp_path, "BOUSS", bkappa=0.1, bvfreq=1.0)
    case.set("initial_conditions", iclist="null_v;puff_as")
    case.set("puff_as", c0=1.0, x0=3 / 11, y0=8 / 15, z0=15 / 19, r0=0.15).run()
    assert np.unravel_index(case.read("th", 1).argmax(), case.shape) == (15, 8, 3)
    assert case.series("scalar_th")[0, 1] > 0


@pytest.mark.parametrize("alpha", [0, np.pi / 4, -np.pi / 4])
def test_alpha_sets_the_helicity_of_a_random_field(tmp_path, alpha):
    case = newest(tmp_path, "HD").set("initial_conditions", iclist="random_v")
    case.set("random_v", u0=2.0, kdn=3, kup=4, alpha=alpha).run()
    _, energy, enstrophy, _ = case.series("balance")[0]
    assert energy == pytest.approx(4)
    relative = case.series("helicity")[0, 1] / np.sqrt(energy * enstrophy)
    assert relative == pytest.approx(np.sin(2 * alpha), abs=0.15)


def test_each_update_changes_the_force_in_its_own_way(tmp_path):
    def gained(update):
        """A weak flow from rest is the integral of its force."""
        case = newest(tmp_path / update, "HD").set("HD", nu=0).set("random_fv", f0=1e-8)
        case.set("random_fv", kdn=2, kup=3).set("status", tstep=1)
        case.set("forcing", forces="random_fv", updates=update).run()
        return [np.fft.rfftn(case.read("vx", n + 1) - case.read("vx", n)) for n in (1, 10)]

    assert distance(*gained("none")) < 1e-6
    first, last = gained("shift_fv")
    assert distance(first, last) > 0.1
    assert distance(np.abs(first), np.abs(last)) < 1e-6
    assert distance(*np.abs(gained("shuffle_fv"))) > 0.1


def test_an_unknown_update_is_refused(tmp_path):
    case = newest(tmp_path, "HD").set("forcing", forces="null_fv", updates="shake_fv")
    assert "shake_fv is unknown" in case.run(status=BAD_INPUT)


def test_boots_inp_enlarges_a_periodic_field(tmp_path):
    small, large = Case(tmp_path, "HD", (8, 8, 8)), Case(tmp_path, "HD", (16, 12, 20))
    small.write(1, vx=np.sin(small.x + 2 * small.y - small.z))
    (tmp_path / "boots.inp").write_text(
        """&grid nx=16, ny=12, nz=20 /
        &regrid idir="out", odir="out", fnlist="vx.0001.out", nxt=8, nyt=8, nzt=8 /
        """
    )
    small.command("regrid", "--input", "boots.inp")
    (made,) = large.out.glob("vx.0001.out_*")
    found = np.fromfile(made).reshape(large.shape)
    assert distance(found, np.sin(large.x + 2 * large.y - large.z)) < 1e-13


def test_a_compressible_force_takes_alpha(tmp_path):
    case = newest(tmp_path, "CMHD", eta=0.02, smach=0.4, amach=1.0, gamma=1.5)
    case.set("initial_conditions", iclist="null_v;null_b;uniform_as").set("uniform_as", c0=1.0)
    case.set("forcing", forces="random_fv,constant_fv")
    case.set("random_fv", f0=1.0, kdn=3, kup=3.2, alpha=-np.pi / 4).run()
    assert case.series("helicity")[1, 1] / case.series("energy")[1, 1] == pytest.approx(
        -3.1, rel=0.05
    )


def test_inertial_particles_have_the_newest_defaults_and_folders(tmp_path):
    """With gamma = 1 the terminal speed w solves w (1 + 0.15 Re^0.687) = grav tau."""
    case = (
        newest(tmp_path, "HD").set("initial_conditions", iclist="null_v").set("pstatus", maxparts=3)
    )
    case.set("status", step=201, tstep=200, cstep=0, sstep=0).set("particles", psolver="inerpart")
    case.set("inerpart", tau=0.1, dograv=True, grav=5.0, donldrag=True, podir="paths").run()
    speed = -np.fromfile(tmp_path / "paths/vip.00000002.lag")[4]
    reynolds = speed * np.sqrt(18 * 0.1 / 0.02)
    assert speed * (1 + 0.15 * reynolds**0.687) == pytest.approx(0.5, rel=1e-3)


def test_the_tools_find_fields_in_fodir_among_planes_of_modes(tmp_path):
    case = newest(tmp_path, "HD", npassive=1, dorot=True, omegaz=1.0, spectlod=3, fodir="fields")
    case.set("passive", kappa=0.1).set("initial_conditions", iclist="random_v;random_s")
    case.set("random_v", u0=1.0, kdn=1, kup=2).set("random_s", c0=1.0, kdn=1, kup=2).run()
    assert list(tmp_path.glob("fields/*spec2D*"))
    for record in tmp_path.rglob("run.nml"):  # as in a folder of upstream's
        record.unlink()
    assert "with s1, vx, vy, vz" in case.command("convert", "--to", "netcdf")
    case.command("regrid", "--nx", 24, "--ny", 16, "--nz", 20, "--cz", 0)
    finer = np.fromfile(tmp_path / "regridded/s1.0002.out").reshape(20, 16, 24)
    assert distance(finer[..., ::2].ravel(), np.fromfile(tmp_path / "fields/s1.0002.out")) < 1e-12


def test_physics_that_a_run_will_not_use_is_named(tmp_path):
    case = Case(tmp_path, "BOUSS", (8, 8, 8)).set("velocity", nu=0.1).set("scalar", kappa=0.1)
    case.set("boussinesq", bvfreq=1.0).set("rotation", omegaz=1.0).schedule(0.01, 1)
    assert "does not use: &rotation" in case.run("--check")
