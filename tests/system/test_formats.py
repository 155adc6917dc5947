"""Files that released versions wrote still open. Add fixtures; never change or remove one."""

import shutil

import numpy as np
import pytest
import xarray
from harness import ROOT, WRAITH, distance, execute

VERSIONS = sorted((ROOT / "tests/fixtures").glob("version-*"))


@pytest.fixture(params=VERSIONS, ids=lambda path: path.name)
def stored(request, tmp_path):
    """Each is a run stopped after step 11, with its second fields."""
    return shutil.copytree(request.param, tmp_path / "stored")


@pytest.fixture
def unbroken(stored, tmp_path):
    folder = tmp_path / "unbroken"
    folder.mkdir()
    shutil.copy(stored / "parameter.inp", folder)
    execute([WRAITH, "run", "--set", "parameter.step=21"], folder)
    return folder


def assert_same_end(stored, unbroken, tolerance):
    found, expected = (np.fromfile(folder / "out/th.0003.out") for folder in (stored, unbroken))
    assert distance(found, expected) < tolerance
    found, expected = (xarray.load_dataset(f / "out/statistics.nc") for f in (stored, unbroken))
    assert found.history_time.values == pytest.approx(expected.history_time.values)
    assert distance(found.th_rms.values, expected.th_rms.values) < tolerance


def test_checkpoint(stored, unbroken):
    (stored / "out/statistics.nc").unlink()
    command = [WRAITH, "run", "--resume", "--set", "parameter.step=21"]
    assert "at step 12" in execute(command, stored, ranks=2)
    assert_same_end(stored, unbroken, 1e-9)


def test_fields_and_statistics(stored, unbroken):
    execute([WRAITH, "convert"], stored)
    found, expected = (np.fromfile(folder / "out/vz.0002.out") for folder in (stored, unbroken))
    assert distance(found, expected) < 1e-9
    execute([WRAITH, "run", "--set", "parameter.step=21", "--set", "status.stat=2"], stored)
    assert_same_end(stored, unbroken, 1e-4)  # field files lack the continuation points
