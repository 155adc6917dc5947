"""What is committed builds by plain CMake, without Fortran or native flags, and runs."""

import numpy as np
from harness import NO_RESOURCES, ROOT, execute


def test_a_clone_builds_installs_and_runs(tmp_path):
    execute(["git", "clone", ROOT.as_uri(), "clone"], tmp_path)
    options = ["-DWRAITH_FORTRAN=OFF", "-DWRAITH_NATIVE=OFF", "-DWRAITH_TESTS=OFF"]
    execute(["cmake", "-S", "clone", "-B", "build", *options], tmp_path)
    execute(["cmake", "--build", "build", "-j", "2"], tmp_path)
    execute(["cmake", "--install", "build", "--prefix", "prefix"], tmp_path)
    folder = tmp_path / "clone/legacy_inputs/convection-2d"
    command = [tmp_path / "prefix/bin/wraith", "run", "--set", "parameter.step=101"]
    execute(command, folder, ranks=2)
    assert np.loadtxt(folder / "scalar.txt")[-1, 1] > 0
    assert "without CUDA" in execute([*command, "--device", "cuda"], folder, status=NO_RESOURCES)
