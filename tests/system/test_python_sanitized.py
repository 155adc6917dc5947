"""The tests of the Python package and of combinations, on an engine that is built with the address
sanitizer."""

import sys

from harness import ROOT, execute


def test_no_call_touches_memory_that_it_does_not_own(tmp_path):
    build = tmp_path / "build"
    options = ["-DWRAITH_SANITIZE=address", "-DWRAITH_TESTS=OFF", "-DWRAITH_FORTRAN=OFF"]
    execute(["cmake", "--preset", "sanitize", "-B", build, *options], ROOT)
    execute(["cmake", "--build", build], tmp_path)
    # The sanitizer must come first, and must find the C++ library to catch its exceptions.
    libraries = [
        execute(["c++", f"-print-file-name={name}"], tmp_path).strip()
        for name in ("libasan.so", "libstdc++.so")
    ]
    environment = {
        "LD_PRELOAD": " ".join(libraries),
        "ASAN_OPTIONS": "detect_leaks=0",
        "PYTHONPATH": str(build / "share/wraith/python"),
        "WRAITH_TEST_BUILD": str(build),
        "WRAITH_TEST_FOLDER": str(tmp_path),
    }
    pytest = [sys.executable, "-B", "-m", "pytest", "-xq", "-p", "no:cacheprovider"]
    system = [f"tests/system/test_{name}.py" for name in ("python_hazards", "combinations")]
    for tests in ("tests/python", *system):
        assert " passed" in execute([*pytest, ROOT / tests], tmp_path, env=environment)
