"""The manual's examples run, and give what it says."""

import re
import shlex
import sys

import numpy as np
import pytest
from harness import BUILD, ROOT, WRAITH, convection, execute, turbulence

PATH = {"PYTHONPATH": str(BUILD / "share/wraith/python"), "MPLBACKEND": "agg"}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def python(folder, *parts):
    return execute([sys.executable, "-B", "-c", "\n".join(parts)], folder, env=PATH)


def test_the_page_of_keys_is_the_table_of_the_code(tmp_path):
    assert execute([WRAITH, "keys"], tmp_path) == (ROOT / "docs/keys.md").read_text()


def test_the_page_of_commands_has_every_flag(tmp_path):
    page = (ROOT / "docs/commands.md").read_text()
    for command in (
        "run",
        "regrid",
        "convert",
        "statistics",
        "record",
        "compare",
        "plot",
        "tables",
        "keys",
    ):
        assert f"wraith {command}" in page
        flags = set(
            re.findall(r"^ +(--[a-z]+)", execute([WRAITH, command, "--help"], tmp_path), re.M)
        )
        assert {flag for flag in flags if flag not in page} == set()


def test_every_page_that_is_named_exists():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    for page in pages:
        for target, heading in re.findall(r"\]\(([\w/.-]*)#?([\w-]*)\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), (page, target)
            if heading:
                titles = re.findall(r"^#+ (.*)", path.read_text().lower(), re.M)
                assert heading in [
                    re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles
                ], page


def test_the_inputs(tmp_path):
    whole, scalars, recipes = blocks("input.md", "fortran")
    shorter = [f"--set=parameter.{key}" for key in ("step=2", "cstep=1")]

    def first_row(name, text, series):
        (tmp_path / name).mkdir()
        (tmp_path / name / "parameter.inp").write_text(text)
        execute([WRAITH, "run", name, *shorter], tmp_path)
        return np.loadtxt(tmp_path / name / f"{series}.txt")[0]

    assert first_row("whole", whole, "scalar")[1] == pytest.approx(1e-3)
    passive = whole.replace('"BOUSS"', '"HD"') + scalars
    assert first_row("scalars", passive, "scalar_s2")[1] > 1e-3
    laminar = (2.5e-3 / 6e-3) ** 2 / 30 * 38 / 39  # the mean is over points, walls included
    assert first_row("recipes", whole + recipes, "balance")[1] == pytest.approx(
        0.01 + laminar, rel=1e-4
    )


def test_python(tmp_path):
    turbulence(tmp_path, "HD", (12, 12, 12)).set("velocity", u0=0.0, f0=0.0)
    first, typed, drag = blocks("python.md", "python")
    printed = python(tmp_path, first, "print(energy[0])")
    assert float(printed) == pytest.approx(np.exp(-2 * 0.01 * 0.5) / 4, rel=1e-5)

    printed = python(tmp_path, "import wraith", typed, "print(wy.max())")
    assert float(printed) == pytest.approx(np.exp(-0.11), rel=1e-5)

    # A uniform stream slows as 1/(1 + 0.1 t).
    start = "import numpy as np, wraith\nflow = wraith.Simulation('.')\nflow['vx'] = 1"
    printed = python(tmp_path, start, drag, "flow.step_to(1)\nprint(flow['vx'].mean())")
    assert float(printed) == pytest.approx(1 / 1.1, rel=1e-5)


def test_reading_a_run(tmp_path):
    case = turbulence(tmp_path / "my-run", "HD")
    case.run()
    printed = python(tmp_path, *blocks("output.md", "python"), "print(float(profile[3]))")
    assert float(printed) == pytest.approx(case.read("vx", 2)[3].mean())
    assert (case.folder / "plots/vz.png").exists()


def test_records(tmp_path):
    case = convection(tmp_path / "my-run")
    with (case.folder / "parameter.inp").open("a") as file:
        file.write(blocks("records.md", "fortran")[0])
    case.run()
    for line in blocks("records.md", "sh")[0].replace("mpiexec -n 8 ", "").splitlines():
        execute([WRAITH, *shlex.split(line)[1:]], tmp_path)
    checks = """
import xarray
stored = xarray.load_dataset("my-run/out/records/shear.nc")
print(sorted(recorded), "k_production" in run.wraith.statistics)
print(float(abs(stored.field_1.mean(["x", "y"]) - shear.field_1).max()) < 1e-12)
print(float(abs(vorticity.sel(component="y")[0, 0].mean() - shear.field_1[-1, 0])) < 1e-12)
"""
    printed = python(tmp_path, *blocks("records.md", "python"), checks)
    assert printed.endswith("['density', 'flux', 'near_wall', 'probes'] True\nTrue\nTrue\n")
