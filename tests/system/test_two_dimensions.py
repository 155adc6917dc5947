"""A walled run with ny = 1 leaves out vy while that is zero, and gives what a wider run does."""

import numpy as np
import pytest
from harness import Case, distance

DRIVES = {
    "nothing": lambda case: case,
    "a seed": lambda case: case,
    "a moving wall": lambda case: case.set("velbound", vyzend=0.5),
    "rotation": lambda case: case.set("rotation", omegaz=2.0),
}


def rolls(folder, ny, drive):
    case = Case(folder, "ROTBOUSS", (16, ny, 64), cz=25, box=(0.5, 1, 1))
    case.set("velocity", nu=1e-2, f0=0.1).set("scalar", kappa=1e-2).set("boussinesq", gama=1.0)
    DRIVES[drive](case.set("rotation", omegaz=0.0))
    bump = case.z * (1 - case.z)
    noise = np.random.default_rng(1).normal(size=(case.shape[0], 1, case.shape[2]))
    seed = 1e-12 * bump * np.cos(2 * case.x) if drive == "a seed" else 0
    case.evolve(1e-3, 12, vx=4 * bump, vy=seed, th=bump * (np.sin(2 * case.x) + 0.01 * noise))
    return case


@pytest.mark.parametrize("drive", DRIVES)
def test_one_row_gives_what_two_equal_rows_do(tmp_path, drive, each_scheme):
    flat, wide = rolls(tmp_path / "flat", 1, drive), rolls(tmp_path / "wide", 2, drive)
    assert flat.read("vy", 2).any() == (drive != "nothing")
    for name in ("vx", "vz", "th", "pr", *(["vy"] if drive != "nothing" else [])):
        assert distance(flat.read(name, 2), wide.read(name, 2)) < 1e-8, name


def test_a_zero_vy_is_not_sent(tmp_path):
    def bytes_sent(drive):
        case = rolls(tmp_path / drive, 1, drive).set("status", bench=1)
        report = case.run(ranks=2, env={"WRAITH_SHARING_RANKS": "1"})
        return float(report.split("It sends ")[1].split()[0])

    assert bytes_sent("nothing") == pytest.approx(0.75 * bytes_sent("a seed"), rel=0.02)
