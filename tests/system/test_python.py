"""The Python package of the build tree, and its examples."""

import re
import sys

import pytest
from harness import BUILD, ROOT, execute

PATH = {"PYTHONPATH": str(BUILD / "share/wraith/python")}


def check_interface(python, folder, ranks, env=None):
    command = [
        python,
        "-B",
        "-m",
        "pytest",
        "-xq",
        "--color=no",
        "-p",
        "no:cacheprovider",
        ROOT / "tests/python",
    ]
    printed = execute(
        command, folder, ranks, env={"WRAITH_TEST_FOLDER": str(folder), **(env or {})}
    )
    assert printed.count(" passed") == ranks


def check_roll(python, folder, ranks, env=None):
    printed = execute([python, "-B", ROOT / "examples/steady_roll.py"], folder, ranks, env=env)
    before, after = map(float, re.findall(r"\S+e[-+]\d+", printed))
    assert after < 1e-8 < 1e-2 < before
    assert float(printed.split("Nu =")[1]) == pytest.approx(2.661, rel=0.005)


def check_nudging(python, folder, ranks, env=None):
    printed = execute([python, "-B", ROOT / "examples/nudging.py"], folder, ranks, env=env)
    errors = [float(word) for word in re.findall(r"error = (\S+)", printed)]
    assert errors[0] > 0.5
    assert errors[-1] < 1e-5


@pytest.mark.parametrize(
    ("check", "ranks"),
    [(check_interface, 1), (check_interface, 3), (check_roll, 1), (check_nudging, 2)],
)
def test_the_package(tmp_path, check, ranks):
    check(sys.executable, tmp_path, ranks, PATH)
