"""The package works when unpacked anywhere, for the commands and for users' own programs."""

import shlex
import shutil
import tarfile

import numpy as np
import pytest
from harness import BUILD, FORTRAN, FORTRAN_WARNINGS, PROGRAMS, Case, execute


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    execute(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder], folder)
    with tarfile.open(next(folder.glob("*.tar.gz"))) as package:
        package.extractall(folder / "unpacked")
    return next((folder / "unpacked").iterdir()).rename(folder / "moved")


def check_shear_wave(program, folder):
    case = Case(folder, "HD", (4, 4, 8)).set("velocity", nu=0.1).schedule(0.01, 1)
    energy = float(execute([program], folder, ranks=3).split("energy =")[1])
    assert energy == pytest.approx(np.exp(-0.1) / 2, rel=1e-12)
    assert np.mean(case.read("vx", 1) ** 2) == pytest.approx(energy)


def test_c_and_fortran_programs_find_it_through_cmake(prefix, tmp_path):
    source = shutil.copytree(PROGRAMS / "installed", tmp_path / "source")
    flags = ["-DCMAKE_C_FLAGS=-Wall -Wextra -Werror", f"-DCMAKE_Fortran_COMPILER={FORTRAN}"]
    flags.append(f"-DCMAKE_Fortran_FLAGS={' '.join(FORTRAN_WARNINGS)}")
    execute(["cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", *flags], source)
    execute(["cmake", "--build", "build"], source)
    for name in ("in_c", "in_fortran"):
        check_shear_wave(source / "build" / name, tmp_path / name)


def test_a_c_program_finds_it_through_pkg_config(prefix, tmp_path):
    folder = next(prefix.rglob("pkgconfig"))
    query = ["pkg-config", "--cflags", "--libs", "wraith"]
    flags = shlex.split(execute(query, tmp_path, env={"PKG_CONFIG_PATH": str(folder)}))
    source = PROGRAMS / "installed/shear_wave.c"
    execute(["mpicc", source, *flags, "-lm", f"-Wl,-rpath,{folder.parent}", "-o", "wave"], tmp_path)
    check_shear_wave(tmp_path / "wave", tmp_path)


def test_the_commands_run_fragments_and_draw(prefix, tmp_path):
    inputs = prefix / "share/wraith/legacy_inputs"
    folder = shutil.copytree(inputs / "fragments-convection", tmp_path / "run")
    execute([prefix / "bin/wraith", "run", "--user", ".", "--set", "parameter.step=51"], folder)
    execute([prefix / "bin/wraith", "plot", "--only", "series"], folder)
    assert (folder / "plots/series.png").stat().st_size > 0
