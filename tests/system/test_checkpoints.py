"""A run survives kills, signals, damage and failed writes."""

import os
import random
import resource
import signal
import subprocess
import time

import netCDF4
import numpy as np
import pytest
from harness import (
    BAD_INPUT,
    DIVERGED,
    FAILED_WRITE,
    WRAITH,
    convection,
    distance,
    launcher,
    turbulence,
)


def busy_convection(folder):
    case = convection(folder).schedule(2e-3, 5, outputs=60).set("parameter", cstep=2)
    return case.set("wraith", checkpoint=3, cfl=0.02, stats_step=4, netcdf=True)


def busy_turbulence(folder):
    case = turbulence(folder).schedule(5e-3, 5, outputs=60).set("status", mean=1)
    return case.set("parameter", cstep=2, sstep=7, rand=1, cort=0.016).set("wraith", checkpoint=3)


def start(case, *flags, ranks=1):
    return subprocess.Popen(
        [*launcher(ranks), WRAITH, *case.arguments(*flags)],
        cwd=case.folder,
        env={**os.environ, "OMP_NUM_THREADS": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def wait_for(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None, process.stdout.read()
        assert time.monotonic() < deadline
        time.sleep(2e-4)


def results(case):
    paths = [*case.out.glob("*.out"), *case.folder.glob("*.txt")]
    return {path.name: path.read_bytes() for path in paths}


@pytest.mark.parametrize("make", [busy_convection, busy_turbulence])
def test_kills_at_random_moments_leave_no_trace(tmp_path, make):
    unbroken, case = make(tmp_path / "unbroken"), make(tmp_path / "killed")
    unbroken.run("--resume")
    chance, kills_during_writes = random.Random(6), 0
    for number in sorted(chance.sample(range(1, 50), 8)):
        with start(case, "--resume") as process:
            wait_for(case.path("vx", number).exists, process)
            if chance.random() < 0.5:
                time.sleep(0.01 * chance.random())
            else:
                wait_for(lambda: any(case.out.glob("*.partial")), process)
            process.kill()
        kills_during_writes += any(case.out.glob("*.partial"))
        assert {path.stat().st_size for path in case.out.glob("*.out")} == {8 * case.z.size}
    case.run("--resume")
    assert kills_during_writes > 0
    assert results(case) == results(unbroken)
    for path in unbroken.out.glob("statistics.nc"):
        with netCDF4.Dataset(path) as first, netCDF4.Dataset(case.out / path.name) as second:
            assert np.array_equal(first["heat_flux"][:], second["heat_flux"][:])


@pytest.mark.parametrize("make", [busy_convection, busy_turbulence])
def test_a_checkpoint_resumes_on_other_rank_counts(tmp_path, make):
    unbroken, case = make(tmp_path / "unbroken"), make(tmp_path / "split")
    unbroken.set("parameter", step=31).set("wraith", cfl=0).run()
    case.set("wraith", cfl=0)  # adaptive steps would also land on each part's end
    for last, ranks in ((8, 3), (19, 1), (31, 2)):
        case.set("parameter", step=last).run("--resume", ranks=ranks)
    assert distance(case.read("vz", 7), unbroken.read("vz", 7)) < 1e-10
    assert distance(case.series("balance"), unbroken.series("balance")) < 1e-10


def test_a_damaged_checkpoint_falls_back_to_the_one_before(tmp_path):
    def spoil(path):
        data = bytearray(path.read_bytes())
        data[len(data) // 2] ^= 1
        path.write_bytes(data)

    unbroken, case = busy_convection(tmp_path / "unbroken"), busy_convection(tmp_path / "damaged")
    unbroken.set("parameter", step=21).run()
    case.set("parameter", step=12).run()
    spoil(case.out / "checkpoint.wraith")
    assert "going back" in case.set("parameter", step=21).run("--resume")
    assert results(case) == results(unbroken)

    for path in case.out.glob("*.wraith"):
        spoil(path)
    assert "damaged" in case.run("--resume", status=BAD_INPUT)
    assert results(case) == results(unbroken)


@pytest.mark.parametrize(
    ("number", "ranks"), [(signal.SIGTERM, 1), (signal.SIGINT, 1), (signal.SIGUSR1, 3)]
)
def test_a_signal_stops_all_ranks_with_a_checkpoint(tmp_path, number, ranks):
    case = convection(tmp_path).schedule(2e-3, 10**7)
    with start(case, ranks=ranks) as process:
        wait_for((tmp_path / "balance.txt").exists, process)
        process.send_signal(number)
        assert f"Stopped by signal {int(number)}" in process.communicate(timeout=120)[0]
        assert process.returncode == 0
    assert "Resuming" in case.set("parameter", step=1).run("--resume")


def test_walltime_stops_with_a_checkpoint(tmp_path):
    case = convection(tmp_path).schedule(2e-3, 10**7).set("wraith", walltime="0:00:01")
    assert "Stopped by the walltime" in case.run(ranks=2)
    assert (case.out / "checkpoint.wraith").exists()


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_blow_up_stops_the_run_between_outputs(tmp_path, ranks):
    case = convection(tmp_path).schedule(0.5, 10**7)
    message = case.run(ranks=ranks, status=DIVERGED)
    assert "warning" in message.split("no longer finite")[0]
    assert message.count("Try dt") == 1
    assert "CFL" in message
    assert int(message.split("no longer finite at step ")[1].split()[0]) < 40
    assert all(np.isfinite(np.fromfile(path)).all() for path in case.out.glob("*.out"))


def test_a_write_that_fails_part_way_spoils_nothing(tmp_path):
    case = convection(tmp_path).schedule(2e-3, 50, outputs=10**5)
    with start(case) as process:
        wait_for((tmp_path / "balance.txt").exists, process)
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (4 * case.z.size,) * 2)
        assert ".out" in process.communicate(timeout=120)[0]
        assert process.returncode == FAILED_WRITE
    assert {path.stat().st_size for path in case.out.glob("*.out")} == {8 * case.z.size}
    assert len(list(case.out.glob("*.out"))) % 5 == 0


def test_a_failure_on_one_rank_ends_them_all_with_one_message(tmp_path):
    case = turbulence(tmp_path)
    (case.out / "vy.001.0002.out.partial/obstacle").mkdir(parents=True)
    message = case.run("--iolib", "posix", ranks=3, status=FAILED_WRITE)
    assert message.count("vy.001.0002.out") == 1
    assert not list(case.out.glob("*.0002.out"))


def test_a_set_that_was_cut_short_is_refused(tmp_path):
    case = convection(tmp_path)
    case.run()
    case.path("vy", 2).unlink()
    (case.path("vy", 2) / "obstacle").mkdir(parents=True)
    case.run(status=FAILED_WRITE)
    (case.path("vy", 2) / "obstacle").rmdir()
    case.path("vy", 2).rmdir()
    case.read("vy", 1).tofile(case.path("vy", 2))
    assert "cut short" in case.set("status", stat=2).run(status=BAD_INPUT)


def test_a_fresh_start_warns_and_keeps_no_old_tail(tmp_path):
    convection(tmp_path, (16, 8, 64)).run()
    case = convection(tmp_path)
    assert "already holds" in case.run()
    assert case.path("vx", 2).stat().st_size == 8 * case.z.size
