"""wraith plot, and the reader of raw directories."""

import shutil
import sys

import numpy as np
import pytest
from harness import BAD_INPUT, INPUTS, ROOT, WRAITH, Case, convection, execute, turbulence
from PIL import Image

sys.path.insert(0, str(ROOT / "src/python"))
from wraith.plot.slices import cut
from wraith.plot.spectra import draw_shell_spectra
from wraith.run import Run, read_table
from wraith_plot import open_run


def pictures(case):
    paths = list((case.folder / "plots").iterdir())
    assert all(np.asarray(Image.open(path).convert("L")).std() > 5 for path in paths)
    return {path.name for path in paths}


def test_a_channel_gets_every_picture(tmp_path):
    case = convection(tmp_path).set("initial_conditions", iclist="poiseuille_v;cbnoise_v")
    case.set("wraith", stats_step=5, budgets=True).run()
    (tmp_path / "reference.txt").write_text("# z+ U+\n1 1\n5 4\n")
    case.command("plot", "--reference", "reference.txt")
    names = [
        "series",
        "profiles",
        "wall-units",
        "spectra",
        "correlations",
        "temperature",
        "budgets",
        "nusselt",
    ]
    assert pictures(case) == {f"{name}.png" for name in names} | {"temperature.gif"}
    assert Image.open(tmp_path / "plots/temperature.gif").n_frames == 2


def test_a_periodic_run_gets_its_spectra_and_the_slice_asked_for(tmp_path):
    case = turbulence(tmp_path, precision="single").set("parameter", sstep=5)
    case.run()
    case.command("plot", "--only", "spectra", "slice", "--field", "az", "--plane", "z=1")
    assert pictures(case) == {"shell-spectra.png", "az.png"}
    assert "the choice is" in case.command("plot", "--field", "th", status=BAD_INPUT)


def test_each_kind_of_record_the_cascade_and_surfaces(tmp_path):
    case = turbulence(tmp_path, "HD", (12, 12, 12)).set("wraith", stats_step=5)
    keys = {
        "plane": "z=1",
        "line": "y=1, z=1, every=0.002",
        "probes": "x=1, 2, y=1, z=1",
        "profile": "average='xyt'",
        "spectrum": "kind='spectrum'",
        "density": "kind='histogram', z=1, 2",
        "increments": "kind='structure'",
    }
    case.run(*(f"--record=name='{name}', fields='vx', {own}" for name, own in keys.items()))
    case.command("plot", "--only", "records", "spectra", "--surface")
    drawn = {f"record-{name}.png" for name in keys.keys() - {"plane"}}
    drawn |= {"record-plane-vx.png", "record-plane-vx.gif", "cascade.png", "spectra.png"}
    assert pictures(case) == drawn | {"surface.png"}
    assert Image.open(tmp_path / "plots/record-plane-vx.gif").n_frames == 2
    assert "--level between" in case.command(
        "plot", "--only", "surface", "--surface=vx", "--level=99", status=BAD_INPUT
    )


def test_spectra_end_at_the_last_mode_that_is_kept(tmp_path):
    case = turbulence(tmp_path, "HD", (24, 24, 24)).set("parameter", sstep=10)
    case.run()
    np.savetxt(tmp_path / "kspectrum.0002.txt", [[k, 1.0] for k in range(1, 14)])
    curves = draw_shell_spectra(Run(tmp_path)).axes[0].lines
    assert curves[1].get_xdata().max() == 8
    assert "5/3" in curves[2].get_label()


def test_an_empty_directory_is_refused(tmp_path):
    assert "nothing to draw" in convection(tmp_path).command("plot", status=BAD_INPUT)


@pytest.mark.parametrize("layout", ["mpiio", "posix", "netcdf"])
def test_the_reader_gives_the_stored_fields(tmp_path, layout):
    case = turbulence(tmp_path).set("wraith", netcdf=layout == "netcdf")
    case.run()
    expected = case.read("ay", 2)
    if layout != "mpiio":
        for path in case.out.glob("*.out"):
            path.unlink()
    if layout == "posix":
        case.run("--iolib", "posix", ranks=3)
    fields = open_run(tmp_path)
    assert fields.time.values == pytest.approx([0, 0.05])
    assert fields.y.values == pytest.approx(case.y[0, :, 0])
    assert fields.ay.values[1] == pytest.approx(expected, abs=1e-13)
    assert fields.ay.isel(time=1, z=3, x=[1, 4]).values == pytest.approx(expected[3][:, [1, 4]])


def test_columns_that_touch_and_three_digit_exponents(tmp_path):
    (tmp_path / "table").write_text(" 0.100000E+01-0.250000E-01 0.120000-100\n 0.2")
    assert read_table(tmp_path / "table").tolist() == [[1, -0.025, 0.12e-100]]


@pytest.mark.parametrize(
    ("example", "field"),
    [("compressible-mhd", "th"), ("vortex-ring", "rho"), ("turbulence-2d", "wz")],
)
def test_each_family_has_an_example_with_its_plots(tmp_path, example, field):
    shutil.copytree(INPUTS / example, tmp_path, dirs_exist_ok=True)
    schedule = [f"--set=parameter.{key}" for key in ("step=3", "tstep=2", "sstep=2", "cstep=1")]
    execute([WRAITH, "run", *schedule], tmp_path)
    execute([WRAITH, "plot", "--only", "series", "spectra", "slice"], tmp_path)
    drawn = {path.stem for path in (tmp_path / "plots").iterdir()}
    assert drawn == {"series", "shell-spectra", field}


def test_the_vorticity_of_a_stream_function_is_drawn_with_its_own_sign(tmp_path):
    case = Case(tmp_path, "HD", (8, 8, 1)).set("velocity", nu=0.0).set("status", stat=1, outs=1)
    case.flags[1] = "ghost2d"
    x = np.broadcast_to(np.arange(8) * np.pi / 4, (8, 8))
    np.cos(x).tofile(case.out / "ps.001.out")  # vy = sin x, so that the vorticity is cos x
    case.schedule(0.01, 1).run()
    assert np.allclose(cut(Run(tmp_path), open_run(tmp_path), "wz", "z")[-1], np.cos(x))
