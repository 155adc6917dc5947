"""Bad input is refused before the first step, with its place and its cure."""

import numpy as np
import pytest
from harness import BAD_INPUT, FAILED_WRITE, NO_RESOURCES, convection, distance


@pytest.fixture
def restart(tmp_path):
    case = convection(tmp_path).set("status", stat=2).schedule(2e-3, 10, outputs=2)
    case.write(2, th=np.sin(np.pi * case.z))
    return case


def refusal(case, *flags, status=BAD_INPUT, ranks=1):
    message = case.run(*flags, status=status, ranks=ranks)
    assert message.count("error:") == 1
    assert not (case.folder / "balance.txt").exists()
    return message


def test_missing_restart_file(restart):
    restart.path("th", 2).unlink()
    assert "th.0002.out is missing" in refusal(restart, ranks=3)


def test_restart_file_of_another_grid(tmp_path):
    convection(tmp_path, (32, 16, 48)).set("parameter", cstep=0).run()
    message = refusal(convection(tmp_path).set("status", stat=2))
    assert "16 x 8 x 23" in message
    assert "32 x 16 x 23" in message


def test_restart_file_that_is_not_finite_on_one_rank(restart):
    restart.write(2, vz=np.where(restart.z > 0.9, np.nan, 0))
    assert "vz.0002.out holds values that are not finite" in refusal(restart, ranks=3)


@pytest.mark.parametrize("spoil", [lambda data: data[:-8], lambda data: data[::-1]])
def test_short_or_damaged_tables(restart, spoil):
    restart.command("tables", "tables")
    table = restart.folder / "tables/A25-5.dat"
    table.write_bytes(spoil(table.read_bytes()))
    assert "A25-5.dat" in refusal(restart.set("status", tdir="tables"))


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--nx", "15"], "must be even"),
        (["--cz", "4"], "cannot be accurate"),
        (["--oz", "14"], "(25, 5)"),
        (["--set", "velocity.nu=-1"], "nu"),
        (["--set", "velocity.nuu=1"], "nearest"),
        (["--solver", "BOUS"], "BOUSS"),
        (["--solver", "MHD"], "mu in &magfield"),
        (["--set", "velbound.vbczsta='sticky'"], "freeslip"),
    ],
)
def test_impossible_values(restart, flags, words):
    assert words in refusal(restart, *flags)


def test_a_solver_that_only_the_bridge_runs(restart):
    message = restart.command("run", "--solver=EDQNMHD", "--dialect=ghost", "--cz=0", status=2)
    assert "wraith-fc --makefile Makefile.in --solver EDQNMHD" in message


def test_unwritable_output_folder(restart):
    assert "parameter.inp/out" in refusal(
        restart.set("status", odir="parameter.inp/out"), status=FAILED_WRITE
    )


def test_grid_too_large_for_memory(restart):
    flags = ["--nx", "65536", "--ny", "65536", "--nz", "4096"]
    assert "needs about" in refusal(restart, *flags, status=NO_RESOURCES)


def test_oversized_input_file(restart):
    (restart.folder / "parameter.inp").write_text(" " * (2**20 + 1))
    assert "parameter.inp" in refusal(restart)


def test_field_numbers_past_9999_and_with_five_digits(restart):
    restart.run()
    expected = restart.read("th", 3)
    for path in restart.out.glob("*.0002.out"):
        path.rename(path.with_name(path.name.replace("0002", "09999")))
    restart.set("status", stat=9999).schedule(2e-3, 10, outputs=9999).run()
    assert distance(restart.read("th", 10000), expected) < 1e-14
