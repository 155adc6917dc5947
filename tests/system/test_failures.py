"""What goes wrong on one rank ends the job, and a poor use of the cores is pointed out."""

import os
import resource
import subprocess
import sys
import time
from pathlib import Path

import pytest
from harness import FAILED_WRITE, MPIEXEC, NO_RESOURCES, WRAITH, execute, turbulence

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and prlimit")


def pages_of(process):
    time.sleep(0.02)
    return int(Path(f"/proc/{process}/statm").read_text().split()[0])


@linux_only
def test_one_rank_that_runs_out_of_memory_during_a_checkpoint_ends_the_job(tmp_path):
    case = turbulence(tmp_path, "HD", (160, 160, 160)).schedule(1e-3, 0)
    case.set("parameter", step=10**6).set("wraith", checkpoint=4)
    script = 'echo $$ > pid.${PMIX_RANK:-$PMI_RANK}; exec "$@"'
    command = [MPIEXEC, "-n", "2", "sh", "-c", script, "sh", WRAITH, *case.arguments()]
    environment = {**os.environ, "OMP_NUM_THREADS": "1", "MALLOC_MMAP_THRESHOLD_": "65536"}
    with subprocess.Popen(
        command, cwd=tmp_path, env=environment, stderr=subprocess.PIPE, text=True
    ) as job:
        try:
            while job.poll() is None and not (case.out / "checkpoint.previous.wraith").exists():
                time.sleep(0.01)
            victim = int((tmp_path / "pid.1").read_text())
            pages = min(pages_of(victim) for _ in range(100))  # between two checkpoints
            resource.prlimit(victim, resource.RLIMIT_AS, (pages * resource.getpagesize(),) * 2)
            # The allocation that fails is Wraith's or, as a failed write, the MPI library's.
            assert job.wait(timeout=60) in (NO_RESOURCES, FAILED_WRITE)
        finally:
            job.terminate()
        assert "error" in job.stderr.read()
    assert "Resuming" in case.run("--resume", "--set", "parameter.step=1")


@linux_only
@pytest.mark.parametrize(("threads", "words"), [(2, "2 threads share"), (None, "bound to 1 of")])
def test_a_binding_that_wastes_cores_is_named_with_its_cure(tmp_path, threads, words):
    summary = turbulence(tmp_path).run("--check", threads=None)
    if "x 1 thread" in summary:
        pytest.skip("there is only one core")
    command = [WRAITH, "run", "--check"]
    bound = execute(
        [MPIEXEC, "-n", 1, "--bind-to", "hwthread", *command], tmp_path, threads=threads
    )
    assert words in bound
    assert "--bind-to none" in bound
    free = execute([MPIEXEC, "-n", 1, "--bind-to", "none", *command], tmp_path, threads=threads)
    assert "warning" not in free
