"""Particles against exact paths, and their files."""

import netCDF4
import numpy as np
import pytest
from harness import BAD_INPUT, Case, convection, distance, order, turbulence


def seed(case, positions, kind="lag"):
    rows = "".join(f"{x:.17g} {y:.17g} {z:.17g}\n" for x, y, z in positions)
    (case.folder / "seeds.dat").write_text(f"{len(positions)}\n0.0\n{rows}")
    case.flags += ["--particles", kind]
    return case.set(
        "plagpart", maxparts=len(positions), ilginittype=1, lgseedfile="seeds.dat", ilgwrtunit=1
    ).set("plagpart", injtp=1)


def scatter(case, count, kind="lag"):
    case.flags += ["--particles", kind]
    return case.set("plagpart", maxparts=count, ilgwrtunit=1)


def read(case, name, number, width=3):
    return np.fromfile(case.out / f"{name}.{number:08}.lag", case.real)[2:].reshape(-1, width)


def points(count, top=2 * np.pi):
    return np.random.default_rng(5).random((count, 3)) * [2 * np.pi, 2 * np.pi, top]


def abc(x, y, z):
    return np.array([np.sin(z) + np.cos(y), np.sin(x) + np.cos(z), np.sin(y) + np.cos(x)])


def velocity(values):
    return dict(zip(["vx", "vy", "vz"], values, strict=True))


def abc_case(folder, size, start, kind="lag"):
    return seed(Case(folder, "HD", (size,) * 3).set("velocity", nu=0.0), start, kind)


def unwrapped(found, near):
    return found - 2 * np.pi * np.round((found - near) / (2 * np.pi))


def test_interpolation_in_a_box_is_of_fourth_order(tmp_path):
    start, errors = points(200), []
    for size in (12, 24):
        case = abc_case(tmp_path / str(size), size, start)
        case.evolve(1e-12, 1, ranks=3, **velocity(abc(case.x, case.y, case.z)))
        errors.append(distance(read(case, "vlg", 2), abc(*start.T).T))
    assert order(*errors) == pytest.approx(4, abs=0.2)


def test_interpolation_next_to_a_wall_is_of_high_order(tmp_path):
    errors = []
    for nz in (25, 49):
        start = points(100, 1 / (nz - 1))
        start[::2, 2] = 1 - start[::2, 2]
        case = seed(Case(tmp_path / str(nz), "HD", (4, 4, nz + 25), cz=25), start)
        case.set("velocity", nu=1e-9).evolve(1e-12, 1, ranks=3, vx=np.sin(3 * np.pi * case.z))
        errors.append(np.abs(read(case, "vlg", 2)[:, 0] - np.sin(3 * np.pi * start[:, 2])).max())
    assert order(*errors) > 5.5


@pytest.mark.parametrize("scheme", ["rk3", "rk4"])
def test_tracers_follow_a_parabola_on_chebyshev_points(tmp_path, scheme):
    start = points(40, 1)
    start[:2, 2] = 0, 1
    case = seed(Case(tmp_path, "HD", (8, 4, 13), basis="chebyshev"), start)
    case.set("velocity", nu=0.5, f0=6.0).set("wraith", scheme=scheme)
    case.evolve(1e-2, 200, ranks=3, vx=6 * case.z * (1 - case.z))
    exact = start + np.outer(12 * start[:, 2] * (1 - start[:, 2]), [1, 0, 0])
    assert np.abs(unwrapped(read(case, "xlg", 2), exact) - exact).max() < 1e-9


@pytest.mark.usefixtures("each_scheme")
def test_tracers_in_couette_flow_move_at_the_speed_of_their_height(tmp_path):
    start = points(40, 1)
    start[:2, 2] = 0, 1
    case = seed(Case(tmp_path, "HD", (8, 4, 48), cz=25), start)
    case.set("velocity", nu=1e-2).set("velbound", vxzsta=-1.0, vxzend=3.0)
    case.set("initial_conditions", iclist="couette_v").schedule(1e-2, 200).run(ranks=3)
    exact = start + np.outer(2 * (4 * start[:, 2] - 1), [1, 0, 0])
    assert np.abs(unwrapped(read(case, "xlg", 2), exact) - exact).max() < 1e-5


def abc_paths(start, time):
    x, dt = start.T.copy(), time / 500
    for _ in range(500):
        a = abc(*x)
        b = abc(*(x + dt / 2 * a))
        c = abc(*(x + dt / 2 * b))
        x += dt / 6 * (a + 2 * b + 2 * c + abc(*(x + dt * c)))
    return x.T


@pytest.mark.usefixtures("each_scheme")
def test_tracers_follow_the_streamlines_of_the_abc_flow(tmp_path):
    start = points(30)
    case = abc_case(tmp_path, 24, start).set("wraith", cfl=0.0)
    case.evolve(5e-3, 200, **velocity(abc(case.x, case.y, case.z)))
    exact = abc_paths(start, 1)
    assert np.abs(unwrapped(read(case, "xlg", 2), exact) - exact).max() < 1e-4


@pytest.mark.parametrize(("scheme", "expected"), [("upstream", 1), ("rk3", 3), ("rk4", 4)])
@pytest.mark.parametrize("kind", ["lag", "iner"])
def test_particles_have_the_order_of_the_scheme(tmp_path, scheme, expected, kind):
    """GHOST's particles see the fluid one stage ahead, which makes them of first order."""
    ends = []
    for steps in (10, 20, 40):
        case = scatter(turbulence(tmp_path / str(steps), "HD", (16, 16, 16)), 60, kind)
        case.set("velocity", kup=2).set("wraith", scheme=scheme, cfl=0.0)
        if kind == "iner":
            case.set("pinerpart", tau=0.5, grav=1.0)
        case.schedule(0.5 / steps, steps).run()
        ends.append(read(case, "xlg", 2))
    errors = [np.median(np.abs(a - b)) for a, b in zip(ends, ends[1:], strict=False)]
    assert order(*errors) == pytest.approx(expected, abs=0.3)


def test_particles_take_the_same_paths_in_a_moving_frame(tmp_path):
    ends = []
    for frame in (True, False):
        case = Case(tmp_path / str(frame), "HD", (32, 4, 64), cz=25).set("velocity", nu=1e-3)
        seed(case, points(20, 1), "iner").set("pinerpart", tau=0.3)
        case.set("velbound", vxzsta=4.0, vxzend=4.0).set(
            "wraith", scheme="rk4", cfl=0.0, frame=frame
        )
        case.evolve(2e-3, 100, vx=4.0, vy=np.sin(case.x) * np.sin(np.pi * case.z))
        ends.append(read(case, "vip", 2)[:, 1])
    assert 0 < distance(*ends) < 1e-5


def test_stokes_settling_with_a_response_time_far_below_dt(tmp_path):
    start, tau, gravity, time = points(5), 0.01, 30.0, 0.5
    case = abc_case(tmp_path, 8, start, "iner").set("pinerpart", tau=tau, grav=gravity)
    case.set("wraith", scheme="rk4").evolve(time, 1)
    assert np.abs(read(case, "vip", 2) - [0, 0, -gravity * tau]).max() < 1e-12
    exact = start - [0, 0, gravity * tau * (time - tau)]
    assert np.abs(unwrapped(read(case, "xlg", 2), exact) - exact).max() < 1e-10


def test_a_bubble_rises(tmp_path):
    case = abc_case(tmp_path, 8, points(5), "iner")
    case.set("pinerpart", tau=0.01, grav=10.0, gamma=4.0, dolightp=1).evolve(5e-3, 100)
    assert np.abs(read(case, "vip", 2) - [0, 0, 0.1]).max() < 1e-12


def test_a_heavy_particle_rebounds_from_a_wall(tmp_path):
    case = seed(Case(tmp_path, "HD", (4, 4, 48), cz=25), [[1, 1, 0.5]], "iner")
    case.set("velocity", nu=1e-3).set("pinerpart", tau=1e9, grav=1.0).evolve(1e-3, 1500, ranks=2)
    assert read(case, "xlg", 2)[0] == pytest.approx([1, 1, 0.375], abs=2e-3)
    assert read(case, "vip", 2)[0] == pytest.approx([0, 0, 0.5], abs=2e-3)


@pytest.mark.parametrize("keys", [{"scheme": "rk3"}, {"scheme": "rk4", "cfl": 0}, {"cfl": 0.5}])
def test_rebounds_keep_the_energy_in_long_steps(tmp_path, keys):
    heights = np.array([0.03, 0.3, 0.7])
    case = seed(Case(tmp_path, "HD", (4, 4, 40), cz=25), [[1, 1, z] for z in heights], "iner")
    case.set("velocity", nu=1e-5).set("pinerpart", tau=1e9, grav=1.0).set("wraith", **keys)
    case.evolve(0.05, 100, ranks=2)
    energy = read(case, "xlg", 2)[:, 2] + read(case, "vip", 2)[:, 2] ** 2 / 2
    assert energy == pytest.approx(heights, rel=1e-5)


def charged(folder, gyrof, vtherm):
    case = seed(Case(folder, "MHDB", (32, 4, 4)), points(20), "test").set("uniformb", bz0=2.0)
    case.set("velocity", nu=0.0).set("magfield", mu=0.0).set("wraith", scheme="rk4")
    return case.set("ptestpart", gyrof=gyrof, vtherm=vtherm)


def across(case, name, number):
    return read(case, name, number)[:, :2] @ [1, 1j]


def test_charged_particles_gyrate_in_steps_far_below_dt(tmp_path):
    case = charged(tmp_path, 10.0, 0.3)
    case.evolve(0.1, 2, outputs=2)
    assert distance(across(case, "vtp", 3), across(case, "vtp", 2) * np.exp(-20j * 0.2)) < 1e-3


def test_charged_particles_drift_with_the_field(tmp_path):
    """With E = -u x B, the drift E x B/B^2 is the fluid's velocity across the field."""
    case, time = charged(tmp_path, 1000.0, 0.0), 20 * np.pi / 2000
    case.evolve(time, 1, vy=0.7 * np.cos(case.x))
    start = points(20)
    moved = across(case, "xlg", 2) - start[:, :2] @ [1, 1j]
    assert distance(moved, 0.7j * time * np.cos(start[:, 0])) < 2e-3


def lively(folder, between_walls, kind):
    basis = "chebyshev" if between_walls == "chebyshev" else None
    case = scatter(
        convection(folder, basis=basis) if between_walls else turbulence(folder), 50, kind
    )
    if kind == "iner":
        case.set("pinerpart", tau=0.1, grav=50.0)
    return case.set("ptestpart", gyrof=5.0, vtherm=2.0) if kind == "test" else case


def particle_files(case):
    return {path.name: np.fromfile(path) for path in case.out.glob("*.lag")}


KINDS = [(False, "lag"), (False, "test"), (True, "lag"), (True, "iner"), ("chebyshev", "iner")]


@pytest.mark.parametrize(("between_walls", "kind"), KINDS)
def test_ranks_and_threads_change_nothing(tmp_path, between_walls, kind):
    case = lively(tmp_path, between_walls, kind)
    case.run()
    expected = particle_files(case)
    for path in case.out.glob("*.lag"):
        path.unlink()
    case.run(ranks=7, threads=2)
    found = particle_files(case)
    assert found.keys() == expected.keys() >= {"xlg.00000002.lag", "vlg.00000002.lag"}
    for name, values in expected.items():
        assert found[name] == pytest.approx(values, abs=1e-9), name


@pytest.mark.parametrize(("between_walls", "kind"), KINDS)
def test_a_resumed_run_has_the_same_bits(tmp_path, between_walls, kind):
    whole, parts = (lively(tmp_path / name, between_walls, kind) for name in "ab")
    for case in (whole, parts):  # so that steps which adapt land where the first part ends
        case.set("parameter", cstep=3)
    whole.run()
    parts.run("--resume", "--set", "parameter.step=9")
    parts.run("--resume")
    found = particle_files(parts)
    for name, values in particle_files(whole).items():
        assert np.array_equal(found[name], values), name
    assert "holds particles" in parts.run("--resume", "--particles", "no", status=BAD_INPUT)


def test_a_restart_from_text_files_goes_on(tmp_path):
    case = lively(tmp_path, False, "test").set("plagpart", ilgouttype=1).schedule(5e-3, 4, 2)
    case.run()
    last = case.out / "vtp.00000003.txt"
    expected = np.loadtxt(last, skiprows=2)
    last.unlink()
    case.run("--set", "status.stat=2", ranks=3)
    assert distance(np.loadtxt(last, skiprows=2), expected) < 1e-10


def test_probes_stay_where_they_are(tmp_path):
    start = points(6)
    case = abc_case(tmp_path, 24, start).set("plagpart", blgdofp=1, slgfpfile="seeds.dat")
    case.evolve(1e-2, 10, **velocity(abc(case.x, case.y, case.z)))
    assert distance(read(case, "fpvlg", 2), abc(*start.T * 2 * np.pi / 24).T) < 1e-4


def test_a_seed_file_may_come_from_any_editor(tmp_path):
    case = abc_case(tmp_path, 8, points(2))
    (tmp_path / "seeds.dat").write_bytes(b"\xef\xbb\xbf2\r\n0\r\n\r\n1,2, 3\r\n4\t5d0\t0.5\r\n\r\n")
    case.evolve(1e-2, 1)
    assert read(case, "xlg", 2) == pytest.approx(np.array([[1, 2, 3], [4, 5, 0.5]]))


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("3\n0\n1 1 .5\n1 1 .5\n", 1),
        ("2\n0\n1 1 .5\n1 1 1.5\n", 4),
        ("2\n0\n1 nan .5\n1 1 .5\n", 3),
        ("2\n0\n1 1 .5\n1 1\n", 4),
        ("2\n0\n1 1 .5\n1 1 .5\n1 1 .5\n", 5),
    ],
)
def test_a_bad_seed_file_is_refused_with_its_line(tmp_path, text, line):
    case = seed(convection(tmp_path), points(2, 1))
    (tmp_path / "seeds.dat").write_text(text)
    assert f"seeds.dat:{line}:" in case.run(ranks=3, status=BAD_INPUT)
    assert not list(case.out.iterdir())


@pytest.mark.parametrize("netcdf", [True, False])
def test_trajectories_are_stored_and_drawn(tmp_path, netcdf):
    case = lively(tmp_path, False, "lag").set("plagpart", lgmult=5).set("wraith", netcdf=netcdf)
    case.run(ranks=3)
    if netcdf:
        with netCDF4.Dataset(case.out / "trajectories.nc") as file:
            assert file.featureType == "trajectory"
            assert list(file["time"][:]) == pytest.approx(0.01 * np.arange(6))
            assert np.array_equal(file["uy"][5], read(case, "vlg", 6)[:, 1])
    case.command("plot", "--only", "particles")
    assert (tmp_path / "plots/particles.png").stat().st_size > 20000


def test_populations_move_as_they_would_alone_across_a_restart_and_a_resume(tmp_path):
    def heavy(name, **keys):
        case = scatter(turbulence(tmp_path / name, "HD"), 30, "iner").set("pinerpart", **keys)
        return case.schedule(0.01, 4, outputs=2).set("wraith", scheme="rk3", cfl=0, netcdf=True)

    both = heavy("both", tau=[0.1, 0.5], grav=[0, 2])
    both.set("parameter", step=3).run("--resume", ranks=3)
    both.set("parameter", step=5).run("--resume", ranks=2)
    assert "more populations" in both.run(
        "--resume", "--set=pinerpart.tau=0.1", "--set=pinerpart.grav=0", status=BAD_INPUT
    )
    both.set("status", stat=2).set("parameter", step=9).run()
    for folder, keys in ((".", {"tau": 0.1}), ("population-2", {"tau": 0.5, "grav": 2})):
        alone = heavy(f"alone{keys['tau']}", **keys)
        alone.run()
        for name in ("xlg", "vip", "wip"):
            assert distance(read(both, f"{folder}/{name}", 3), read(alone, name, 3)) < 1e-12
        with netCDF4.Dataset(both.out / folder / "trajectories.nc") as paths:
            assert len(paths["time"]) == 3


@pytest.mark.parametrize(("scheme", "tolerance"), [("rk3", 1e-6), ("upstream", 2e-3)])
def test_a_rebound_keeps_a_share_of_the_speed(tmp_path, scheme, tolerance):
    """Free fall from 0.5 ends at t = 0.5, with the speed 2."""
    case = seed(Case(tmp_path, "HD", (4, 4, 48), cz=25), [[1, 1, 0.5]], "iner").set(
        "velocity", nu=1e-3
    )
    case.set("pinerpart", tau=[1e9] * 3, grav=4.0, restitution=[1, 0.6, 0])
    case.set("wraith", scheme=scheme, cfl=0).evolve(0.8 / 999, 999)
    for folder, share in ((".", 1), ("population-2", 0.6), ("population-3", 0)):
        height = max(0, 2 * share * 0.3 - 2 * 0.3**2)
        assert read(case, f"{folder}/xlg", 2)[0, 2] == pytest.approx(height, abs=tolerance)
