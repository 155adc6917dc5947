"""pip builds the engine from what is committed, and it works outside the checkout."""

import sys

import pytest
from harness import INPUTS, ROOT, execute
from test_python import check_interface, check_nudging, check_roll


@pytest.fixture(scope="module", params=["wheel", "git"])
def scripts(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    execute([sys.executable, "-m", "venv", "venv"], folder)
    pip = [folder / "venv/bin/python", "-m", "pip", "--quiet"]
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        execute([*pip, "wheel", "--no-deps", ROOT], folder)
        source = next(folder.glob("wraith-*.whl"))
    execute([*pip, "install", source, "pytest", "scipy"], folder)
    return folder / "venv/bin"


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("check", [check_interface, check_roll, check_nudging])
def test_the_package(scripts, tmp_path, check, ranks):
    check(scripts / "python", tmp_path, ranks, {"PYTHONPATH": ""})


def test_the_commands(scripts, tmp_path):
    source = INPUTS / "fragments-convection"
    flags = ["--input", source / "parameter.inp", "--user", source, "--set", "parameter.step=51"]
    execute([scripts / "wraith", "run", *flags], tmp_path, ranks=3)
    execute([scripts / "wraith", "plot", "--only", "series"], tmp_path)
    execute([scripts / "wraith-plot", "--only", "slice"], tmp_path)
    assert len(list((tmp_path / "plots").iterdir())) == 2
    assert "--makefile" in execute([scripts / "wraith-fc", "--help"], tmp_path)


def test_a_missing_library_is_named_with_its_package(tmp_path):
    options = ["-DCMAKE_DISABLE_FIND_PACKAGE_FFTW3=ON", "-DWRAITH_FORTRAN=OFF"]
    assert "libfftw3-dev" in execute(["cmake", ROOT, *options], tmp_path, status=1)
