"""Runs on two hosts with a delay between them, under the MPI library of the build."""

import os
import re
import shutil

import pytest
from harness import MPIEXEC, ROOT, WRAITH, execute
from test_parallel import assert_same, hall_turbulence, magnetoconvection

pytestmark = pytest.mark.skipif(
    os.geteuid() != 0 or not all(map(shutil.which, ["ip", "vde_switch", "wirefilter"])),
    reason="tools/two-hosts.sh needs root, iproute2, vde-switch and vde-wirefilter",
)


def run_on_two_hosts(case, ranks, *flags, threads=1):
    command = [ROOT / "tools/two-hosts.sh", *ranks, WRAITH, *case.arguments(*flags)]
    return execute(command, case.folder, threads=threads, env={"MPIEXEC": MPIEXEC})


@pytest.mark.parametrize("make", [magnetoconvection, hall_turbulence])
@pytest.mark.parametrize(("ranks", "threads"), [((2, 1), 1), ((1, 3), 2)])
def test_uneven_hosts_give_the_numbers_of_one_rank(tmp_path, make, ranks, threads):
    reference, case = make(tmp_path / "one"), make(tmp_path / "many")
    reference.run()
    case.set("wraith", checkpoint=4).set("parameter", step=6)
    run_on_two_hosts(case, ranks, threads=threads)
    run_on_two_hosts(case.set("parameter", step=11), ranks[::-1], "--resume", threads=threads)
    assert_same(case, reference, 1e-9)


def test_only_the_other_host_gets_messages(tmp_path):
    report = run_on_two_hosts(hall_turbulence(tmp_path).set("status", bench=1), (2, 1))
    messages = int(re.search(r"in (\d+) messages a step", report)[1])
    assert messages == pytest.approx(2 * 6, abs=1)  # stages x 3 rounds each way
