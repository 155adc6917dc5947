"""GHOST's 2D code."""

import numpy as np
import pytest
import xarray
from harness import BAD_INPUT, DIVERGED, Case, distance, order
from periodic_model import Box


class Plane(Case):
    """Its fields are [y, 1, x], so that the y of the plane is z here."""

    def __init__(self, folder, solver, n=24):
        super().__init__(folder, solver, (n, 1, n))
        del self.groups["grid"], self.groups["pdes"]
        self.flags = [
            "--dialect",
            "ghost2d",
            "--solver",
            solver,
            "--nx",
            n,
            "--precision",
            "double",
        ]
        self.set("velocity", nu=0).set("magfield", mu=0).set("hallparam", ep=0.1)

    def path(self, name, number):
        return self.out / f"{name}.{number:03}.out"


def stirred(folder, solver="HD"):
    case = Plane(folder, solver).set("velocity", u0=1.0, kdn=1, kup=5)
    case.set("magfield", a0=0.5, mkdn=1, mkup=5).set("scalar", c0=5.0).set("gravity", g=1.0)
    fields = "random_v;random_b" if "MHD" in solver else "random_v"
    return case.set("initial_conditions", iclist=fields).schedule(5e-3, 10)


@pytest.mark.parametrize(
    ("solver", "invariants"),
    [
        ("HD", [("balance", 1), ("balance", 2)]),
        ("MHD", [("balance", 1), ("cross", 1), ("cross", 2)]),
        ("HMHD", [("balance", 1)]),
        ("SQG", [("balance", 1), ("balance", 2)]),
    ],
)
def test_invariants_are_kept_better_as_dt_falls(tmp_path, solver, invariants):
    drifts = []
    for steps in (800, 1600):
        case = stirred(tmp_path / str(steps), solver)
        case.schedule(0.2 / steps, steps).run("--nx", 32)
        drifts.append([np.ptp(case.series(name)[:, column]) for name, column in invariants])
    assert order(*np.array(drifts)).min() > 1.8


@pytest.mark.parametrize("solver", ["HMHD", "SQG"])
def test_two_steps_agree_with_the_equations(tmp_path, solver):
    case = Plane(tmp_path, solver, 20).set("velocity", nu=0.02).set("magfield", mu=0.03)
    box, random = Box(case), np.random.default_rng(2)
    inverse = 1 / np.where(box.k2 > 0, box.k2, np.inf)

    def bracket(p, q):
        return box.grad(p)[0] * box.grad(q)[2] - box.grad(p)[2] * box.grad(q)[0]

    def surface(ps):
        temperature = box.times(-np.sqrt(box.k2), ps)
        return {"ps": box.times(np.sqrt(inverse), bracket(ps, temperature)) + 0.02 * box.lap(ps)}

    def hall(ps, az, vz, bz):
        tension = bracket(az, box.lap(az))
        return {
            "ps": box.times(-inverse, bracket(ps, box.lap(ps)) - tension) + 0.02 * box.lap(ps),
            "az": bracket(ps, az) + 0.1 * bracket(az, bz) + 0.03 * box.lap(az),
            "vz": bracket(ps, vz) - bracket(az, bz) + 0.02 * box.lap(vz),
            "bz": bracket(ps, bz) - bracket(az, vz) - 0.1 * tension + 0.03 * box.lap(bz),
        }

    names = ["ps"] if solver == "SQG" else ["ps", "az", "vz", "bz"]
    state = {name: 0.2 * box.noise(random, vector=False) for name in names}
    case.evolve(0.01, 2, ranks=3, **state)
    for _ in range(2):
        state = box.step(surface if solver == "SQG" else hall, state, 0.01, stages=2)
    for name, expected in state.items():
        assert distance(case.read(name, 2), expected) < 1e-12, name


def test_a_surface_flow_of_one_wavenumber_decays_in_place(tmp_path):
    case = Plane(tmp_path, "SQG").set("velocity", nu=1e-3, hek=2).set("wraith", scheme="rk3")
    psi = 0.1 * (np.cos(3 * case.x + 4 * case.z) + np.sin(5 * case.x) + np.cos(5 * case.z + 1))
    case.evolve(0.1, 10, ps=psi)
    assert distance(case.read("ps", 2), psi * np.exp(-0.625)) < 1e-10


def test_an_alfven_wave_runs_along_the_uniform_field(tmp_path):
    case = Plane(tmp_path, "MHDB").set("uniformb", by0=0.7)
    phase = case.x + 2 * case.z
    case.evolve(0.005, 200, flags=["--ord", 4], ps=np.cos(phase), az=np.cos(phase))
    assert distance(case.read("az", 2), np.cos(phase + 1.4)) < 1e-8


@pytest.mark.parametrize("switch", [0.0, 1.0])
def test_a_gravity_wave_has_its_dispersion(tmp_path, switch):
    case = Plane(tmp_path, "SWHD").set("scalar", c0=0.5).set("gravity", g=2.0, switch=switch)
    wave = 1e-7 * np.cos(case.x + 2 * case.z)
    case.set("wraith", scheme="rk4").evolve(0.01, 100, th=0.5 + wave)
    frequency = np.sqrt(5 / (1 + switch * 0.25 * 5 / 3))
    assert distance(case.read("th", 2) - 0.5, wave * np.cos(frequency)) < 1e-3


BOTTOM = """do j = jsta, jend
  R1(:, j) = s0*cos(2*pi*(j - 1)/n)
end do
call fftp2d_real_to_complex(planrc, R1, fs, MPI_COMM_WORLD)"""


def test_a_current_along_a_ridge_is_steady_and_a_dry_bottom_is_refused(tmp_path):
    case = Plane(tmp_path, "SWHD").set("scalar", c0=1.0, s0=0.5).set("gravity", g=2.0)
    (case.folder / "initialfs.f90").write_text(BOTTOM)
    case.flags += ["--user", "."]
    case.evolve(0.01, 20, ranks=3, th=1.0, vx=np.cos(case.z))
    assert distance(case.read("vx", 2), np.cos(case.z)) < 1e-12
    assert case.series("energy")[-1, 1] == pytest.approx(0.5)
    assert "initial depth falls to -0.5" in case.set("scalar", s0=1.5).run(status=BAD_INPUT)
    case.set("scalar", s0=0.9).write(1, th=1.0, vy=3 * np.sin(case.z))
    assert "depth has fallen" in case.schedule(0.01, 200).run(status=DIVERGED)


@pytest.mark.parametrize("solver", ["HMHD", "SWHD"])
def test_ranks_threads_pruning_and_a_resume_change_no_file(tmp_path, solver):
    whole, split = (stirred(tmp_path / name, solver) for name in "ws")
    for case in (whole, split):
        case.set("forcing", forces="random_fv").set("velocity", f0=1.0, nu=0.01)
        case.set("parameter", rand=1, cort=0.016, sstep=5).set("status", outs=1, trans=1)
    whole.set("wraith", prune=False).run()
    split.run("--resume", "--set", "parameter.step=5", threads=2)
    split.run("--resume", ranks=3)
    split.command("compare", ".", whole.folder, "--tolerance", 1e-11)


def test_the_dialect_is_inferred_and_fragments_see_its_names(tmp_path):
    case = Plane(tmp_path, "HD", 16).set("velocity", u0=3.0).schedule(0.01, 1)
    (tmp_path / "parameter.inp").rename(tmp_path / "parameter.txt")
    (tmp_path / "Makefile.in").write_text("N = 16\nSOLVER = HD\nPRECISION = DOUBLE\nP_CUDA = no\n")
    (tmp_path / "initialv.f90").write_text(
        "ps = merge(1, 0, ka2 == 4)\ncall normalize(ps, u0, 1, MPI_COMM_WORLD)\n"
    )
    assert "of the 2D code" in case.command("run", "--makefile", "Makefile.in", "--user", ".")
    psi = 1.5 * (np.cos(2 * case.x) + np.cos(2 * case.z))
    assert distance(case.read("ps", 1), psi) < 1e-13


def test_its_files_are_converted_and_regridded(tmp_path):
    case = Plane(tmp_path, "HD", 16).set("wraith", netcdf=True)
    case.evolve(1e-9, 1, ranks=3, ps=np.sin(case.x) * np.cos(2 * case.z))
    with xarray.open_dataset(case.out / "fields.002.nc") as fields:
        exact = np.sin(fields.x) * np.cos(2 * fields.y)
        assert float(abs(fields.ps - exact).max()) < 1e-13
    case.command("regrid", "--nx", 24, "--number", 2, "--output", "fine/out")
    fine = Plane(tmp_path / "fine", "HD", 24)
    assert distance(fine.read("ps", 2), np.sin(fine.x) * np.cos(2 * fine.z)) < 1e-13
    fine.command("convert", "out")
    with xarray.open_dataset(fine.out / "fields.002.nc") as fields:
        assert fields.sizes["y"] == 24
