"""Sizes past an int's count of bytes. This takes 8 GB of memory and 2.2 GB of disk."""

import shutil

import numpy as np
from harness import WRAITH, execute

SHAPE = (528, 512, 1024)


def test_a_field_of_over_2_gib_is_written_and_read_on_one_rank(tmp_path):
    (tmp_path / "old").mkdir()
    wave = np.cos(2 * np.pi * np.arange(4) / 4)
    np.broadcast_to(wave[:, None, None], (4, 4, 4)).tofile(tmp_path / "old/th.0001.out")

    def regrid(source, old, target, new):
        flags = ["--nx", new[2], "--ny", new[1], "--nz", new[0], "--cz", 0, "--output", target]
        execute([WRAITH, "regrid", source, "--from", *old[::-1], *flags], tmp_path, threads=2)

    regrid("old", (4, 4, 4), "large", SHAPE)
    large = np.memmap(tmp_path / "large/th.0001.out", np.float64, "r", shape=SHAPE)
    assert large.nbytes > 2**31
    assert np.abs(large[:, -1, -1] - np.cos(2 * np.pi * np.arange(528) / 528)).max() < 1e-13
    regrid("large", SHAPE, "back", (4, 4, 4))
    shutil.rmtree(tmp_path / "large")
    assert np.abs(np.fromfile(tmp_path / "back/th.0001.out")[::16] - wave).max() < 1e-13
