"""Raw files have no header, yet a wrong grid, byte order or width of the number is noticed."""

import numpy as np
import pytest
import xarray
from harness import BAD_INPUT, Case, convection, distance, turbulence


def restarted(case, *flags, **options):
    return case.run("--set", "status.stat=2", "--set", "parameter.step=12", *flags, **options)


@pytest.mark.parametrize(
    ("precision", "flags", "verdict"),
    [
        ("single", ["--nx", 16], "single precision"),
        ("double", ["--nx", 64], "double precision"),
        ("double", ["--nx", 24, "--ny", 32], "smooth on 32 x 24 x 40"),
        ("single", ["--ny", 40, "--nz", 24], "smooth on 32 x 24 x 40"),
        ("single", ["--nx", 16, "--nz", 80], "smooth on 32 x 24 x 40"),
    ],
)
def test_a_wrong_grid_with_the_right_number_of_bytes(tmp_path, precision, flags, verdict):
    case = turbulence(tmp_path, "HD", (32, 24, 40), precision)
    case.run()
    assert "is of 32 x 24 x 40 points, by x.txt" in restarted(case, *flags, status=BAD_INPUT)
    (tmp_path / "x.txt").unlink()
    assert verdict in restarted(case, *flags, status=BAD_INPUT, ranks=3)
    restarted(case)


def test_regridded_fields_overrule_the_coordinates_of_the_old_run(tmp_path):
    case = turbulence(tmp_path, "HD", (16, 12, 20))
    case.run()
    case.command("regrid", "--nx", 12, "--ny", 16, "--nz", 20, "--cz", 0)
    assert (tmp_path / "regridded/z.txt").read_text() == (tmp_path / "z.txt").read_text()
    restarted(case, "--nx", 12, "--ny", 16, "--set", "status.idir=regridded")


def test_only_the_restart_files_of_a_run_are_swapped(tmp_path):
    case = convection(tmp_path).set("status", stat=2, iswap=1).schedule(2e-3, 10, outputs=2)
    start = np.sin(np.pi * case.z) * np.cos(2 * case.x)
    case.write(2, th=start)
    start.byteswap().tofile(case.path("th", 2))
    case.run()
    end = case.read("th", 3)

    case.command("convert", "--output", "nc")
    for number, expected in ((2, start), (3, end)):
        assert np.array_equal(
            xarray.load_dataset(tmp_path / f"nc/fields.000{number}.nc").th[0], expected
        )
    case.command("regrid", "--nx", 16, "--ny", 8, "--nz", 48, "--cz", 25)
    assert distance(np.fromfile(tmp_path / "regridded/th.0003.out"), end.ravel()) < 1e-9
    case.command("statistics", *case.flags)
    rms = xarray.load_dataset(case.out / "statistics.nc").th_rms
    assert distance(rms.values, np.sqrt(np.mean((start**2 + end**2) / 2, axis=(1, 2)))) < 1e-4

    case.set("status", iswap=0).command("convert", "--force")  # the run's record has iswap = 1
    for record in tmp_path.rglob("run.nml"):
        record.unlink()
    message = case.command("convert", "--force", status=BAD_INPUT)
    assert "th.0002.out seems to be byte-swapped" in message


def test_the_width_of_the_number_follows_the_restart_files(tmp_path):
    case = Case(tmp_path, "HD", (8, 8, 8)).set("velocity", nu=0.1).set("status", stat=1)
    for axis in "xyz":
        np.sin(case.z * (axis == "x")).tofile(case.out / f"v{axis}.00001.out")
    case.schedule(0.01, 2).set("parameter", sstep=2).set("wraith", netcdf=True).run("--resume")
    case.schedule(0.01, 2, outputs=2).run("--resume")
    assert {path.name for path in case.out.glob("*.nc") if "fields" in path.name} == {
        "fields.00002.nc",
        "fields.00003.nc",
    }
    assert (tmp_path / "kspectrum.00003.txt").exists()
    for path in case.out.glob("*.00003.out"):
        path.unlink()
    case.set("status", stat=3).set("wraith", digits=6).schedule(0.01, 2, outputs=3).run()
    assert (case.out / "vx.000004.out").exists()
