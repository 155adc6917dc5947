"""NetCDF, conversion, regridding, the adaptive step, tables and the ways to start a run."""

import shutil

import numpy as np
import pytest
import xarray
from harness import (
    INPUTS,
    WRAITH,
    Case,
    convection,
    distance,
    execute,
    order,
    turbulence,
)


@pytest.mark.parametrize("ranks", [1, 3])
def test_netcdf_holds_the_fields_and_says_what_made_them(tmp_path, ranks):
    case = convection(tmp_path).set("wraith", netcdf=True)
    case.run(ranks=ranks)
    found = xarray.load_dataset(case.out / "fields.0002.nc")
    assert found.th.dims == ("time", "z", "y", "x")
    assert np.array_equal(found.th[0], case.read("th", 2))
    assert found.time.values == pytest.approx([0.02])
    assert found.z.values == pytest.approx(case.z[:, 0, 0])
    assert found.attrs["wraith_format_version"] == 2
    assert (tmp_path / "parameter.inp").read_text() in found.attrs.values()


@pytest.mark.parametrize(("make", "precision"), [(convection, "double"), (turbulence, "single")])
def test_raw_to_netcdf_to_raw_keeps_every_bit(tmp_path, make, precision):
    case = make(tmp_path, precision=precision)
    case.run()
    originals = {path.name: path.read_bytes() for path in case.out.glob("*.out")}
    case.command("convert", "--output", "archive", ranks=3)
    case.command("convert", "archive", "--output", "back", ranks=2)
    assert {path.name: path.read_bytes() for path in (tmp_path / "back").iterdir()} == originals
    assert "--force" in case.command("convert", "archive", "--output", "back")


def regridded(old, new, shape, cz=0, ranks=1):
    old.write(1, vx=shape(old))
    nz, ny, nx = new.shape
    flags = ["--nx", nx, "--ny", ny, "--nz", nz + cz, "--cz", cz, "--output", new.out]
    old.command("regrid", *flags, ranks=ranks)
    return distance(new.read("vx", 1), shape(new))


def test_regridding_between_walls_converges_at_the_order_of_the_continuation(tmp_path):
    def shape(case):
        return np.sin(7 * case.z) * np.exp(case.z) * (2 + np.cos(case.x - case.y))

    new = Case(tmp_path / "new", "HD", (8, 6, 300), cz=25)
    errors = [
        regridded(Case(tmp_path / str(planes), "HD", (4, 4, planes + 25), cz=25), new, shape, 25, 3)
        for planes in (41, 81, 161)
    ]
    assert order(errors[0], errors[1]) == pytest.approx(5, abs=0.5)
    assert order(errors[1], errors[2]) == pytest.approx(5, abs=0.5)


@pytest.mark.parametrize("size", [(20, 16, 24), (8, 6, 10)], ids=["finer", "coarser"])
def test_regridding_is_exact_for_band_limited_periodic_fields(tmp_path, size):
    def shape(case):
        return np.sin(3 * case.x + 2 * case.y) * np.cos(4 * case.z) + np.cos(case.y - case.z)

    old, new = Case(tmp_path / "old", "HD", (12, 12, 12)), Case(tmp_path / "new", "HD", size)
    assert regridded(old, new, shape, ranks=3) < 1e-14


def test_regridding_follows_upstreams_input_file(tmp_path):
    old, new = (Case(tmp_path, "HD", size, cz=25) for size in ((4, 4, 48), (8, 4, 70)))
    old.write(1, vx=old.z**3 * np.cos(old.x))
    (tmp_path / "boots.inp").write_text(
        '&regrid idir="out", odir="out", tdir="none", fnlist="vx.0001.out;vy.0001.out"\n'
        "nxt=4, nyt=4, nzt=23 /\n&order ozt=5 /\n"
    )
    old.command("regrid", "--nx", 8, "--ny", 4, "--nz", 70, "--cz", 25)
    found = np.fromfile(old.out / "vx.0001.out_P00008-00004-00045").reshape(new.shape)
    assert distance(found, new.z**3 * np.cos(new.x)) < 1e-7


def test_the_papers_ladder_of_run_regrid_add_noise_and_run_on(tmp_path):
    def channel(name, size):
        case = Case(tmp_path / name, "HD", size, cz=25, box=(0.5, 0.5, 1))
        return case.set("velocity", nu=1e-2, f0=0.08, kdn=1, kup=3, vparam0=1, vparam1=2)

    coarse, fine = channel("coarse", (8, 8, 48)), channel("fine", (16, 16, 80))
    coarse.set("initial_conditions", iclist="poiseuille_v").schedule(1e-3, 2).run()
    coarse.command("regrid", "--nx", 16, "--ny", 16, "--nz", 80, "--cz", 25, "--output", fine.out)
    fine.set("initial_conditions", iclist="read_v;cbnoise_v").set("cbnoise_v", u0=0.005)
    fine.set("status", stat=2).schedule(1e-5, 2, outputs=2).run()
    noise = [fine.read("vx", 3) - 4 * fine.z * (1 - fine.z), fine.read("vy", 3), fine.read("vz", 3)]
    assert np.mean(np.sum(np.square(noise), axis=0)) == pytest.approx(0.005, rel=1e-3)


@pytest.mark.parametrize(
    ("make", "courant"), [(lambda folder: convection(folder, (16, 8, 80)), 0.03), (turbulence, 0.2)]
)
def test_adaptive_steps_land_on_the_outputs_and_converge_at_second_order(tmp_path, make, courant):
    fixed = make(tmp_path / "fixed").schedule(4e-4, 1000)
    fixed.run()
    errors = []
    for cfl in (courant, courant / 2):
        case = make(tmp_path / str(cfl)).schedule(0.1, 4).set("wraith", cfl=cfl)
        case.run()
        assert case.series("balance")[:, 0] == pytest.approx([0, 0.4])
        errors.append(distance(case.read("vz", 2), fixed.read("vz", 2)))
    assert errors[1] < 2e-3
    assert order(*errors) == pytest.approx(2, abs=0.4)


def test_written_tables_give_what_computed_ones_do(tmp_path):
    computed, stored = convection(tmp_path / "computed"), convection(tmp_path / "stored")
    assert "comput" in computed.run()
    stored.command("tables", "tables", "--cz", 25, "--oz", 5)
    assert "comput" not in stored.set("status", tdir="tables").run()
    assert distance(stored.read("vx", 2), computed.read("vx", 2)) < 1e-9


def test_a_link_named_after_a_solver_stands_in_for_upstreams_program(tmp_path):
    case = convection(tmp_path / "bin")
    del case.groups["grid"], case.groups["pdes"]
    case.set("status", odir="new/out")
    (tmp_path / "src").mkdir()
    (tmp_path / "src/Makefile.in").write_text("NX = 16\nNY = 8\nNZ = 48\nCZ = 25\nOZ = 5\n")
    (case.folder / "BOUSS").symlink_to(WRAITH)
    assert "SPECTER's BOUSS" in execute(["./BOUSS"], case.folder, ranks=2)
    assert (case.folder / "new/out/th.0002.out").stat().st_size == 8 * 16 * 8 * 23


def test_a_benchmark_run_writes_its_row_and_nothing_else(tmp_path):
    case = convection(tmp_path).set("status", bench=1)
    case.run(ranks=2)
    (row,) = case.series("benchmark")
    assert list(row[:6]) == [16, 8, 48, 11, 2, 1]
    assert len(row) == 16
    assert [path.name for path in tmp_path.glob("*.txt")] == ["benchmark.txt"]
    assert not list(case.out.iterdir())


def test_a_cache_that_cannot_be_written_is_no_error(tmp_path):
    case = convection(tmp_path)
    case.run(env={"WRAITH_CACHE": str(tmp_path / "parameter.inp/cache")})
    assert case.read("vx", 2).any()


def plain_inputs():
    """Those that need no earlier run and no Fortran."""
    folders = (path.parent for path in sorted(INPUTS.rglob("parameter.inp")))
    return [
        str(folder.relative_to(INPUTS))
        for folder in folders
        if "idir" not in (folder / "parameter.inp").read_text() and not list(folder.glob("*.f*"))
    ]


@pytest.mark.parametrize("name", plain_inputs())
def test_shipped_inputs_are_in_order(tmp_path, name):
    shutil.copy(INPUTS / name / "parameter.inp", tmp_path)
    assert "in order" in execute([WRAITH, "run", "--check"], tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["parameter.inp"]
