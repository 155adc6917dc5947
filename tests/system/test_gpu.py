"""The CUDA back end against the CPU: on a GPU, or on the test double of one."""

import re

import numpy as np
import pytest
import xarray
from harness import BASES, NO_RESOURCES, WRAITH, convection, distance, execute, turbulence
from test_formulas import lively
from test_parallel import hall_turbulence, magnetoconvection


def on_chebyshev_points(folder, **options):
    return magnetoconvection(folder, **options).set("wraith", basis="chebyshev")


@pytest.mark.parametrize("make", [magnetoconvection, on_chebyshev_points, hall_turbulence])
@pytest.mark.parametrize(("precision", "tolerance"), [("double", 1e-9), ("single", 2e-3)])
@pytest.mark.parametrize("ranks", [1, 3])
def test_the_device_gives_the_numbers_of_the_cpu(tmp_path, make, precision, tolerance, ranks):
    cases = {device: make(tmp_path / device, precision=precision) for device in ("cpu", "cuda")}
    for device, case in cases.items():
        case.set("wraith", cfl=0.5, checkpoint=4, stats_step=5).set("parameter", step=6)
        assert ("with CUDA" in case.run("--device", device, ranks=ranks)) == (device == "cuda")
        case.set("parameter", step=11).run("--device", device, "--resume")
    for name in ("vx", "vz", "ay"):
        assert distance(cases["cuda"].read(name, 2), cases["cpu"].read(name, 2)) < tolerance
    assert distance(cases["cuda"].series("balance"), cases["cpu"].series("balance")) < tolerance


RECORDS = {
    "plane": "z=0.3",
    "line": "x=1, y=0.2",
    "front": "y=0.2, average='t'",
    "profile": "average='xy'",
    "coarse": "stride=3",
    "spectrum": "kind='spectrum'",
    "density": "kind='histogram', bins=3",
    "increments": "kind='structure'",
}


@pytest.mark.parametrize("basis", BASES)
def test_formulas_records_and_budgets_on_the_device(tmp_path, basis):
    cases = {device: lively(tmp_path / device, basis) for device in ("cpu", "cuda")}
    for device, case in cases.items():
        for name, keys in RECORDS.items():
            case.add(f"&record name='{name}', fields='p', 'c*vx', {keys} /")
        case.schedule(2e-3, 2).set("wraith", budgets=True, cfl=0).run("--device", device, ranks=3)
    for name in (*RECORDS, "statistics"):
        found, expected = (case.load(name) for case in cases.values())
        names = [
            each
            for each in expected
            if not each.endswith(("ness", "correlation_x", "correlation_y"))
        ]
        xarray.testing.assert_allclose(found[names], expected[names], rtol=1e-6, atol=1e-8)


def test_phase_shifts_and_populations_on_the_device(tmp_path):
    cases = {device: turbulence(tmp_path / device) for device in ("cpu", "cuda")}
    for device, case in cases.items():
        case.set("wraith", scheme="rk3", phase_shift=True).set("plagpart", maxparts=50)
        case.set("pinerpart", tau=[0.1, 1]).run("--device", device, "--particles=iner", ranks=3)
    for name in ("vx.0002.out", "population-2/vip.00000002.lag"):
        assert distance(*(np.fromfile(case.out / name)[2:] for case in cases.values())) < 1e-9


@pytest.mark.parametrize("basis", ["continuation", "chebyshev"])
def test_particles_rebound_and_change_ranks_on_the_device(tmp_path, basis):
    cases = {device: convection(tmp_path / device, basis=basis) for device in ("cpu", "cuda")}
    for (device, case), ranks in zip(cases.items(), (1, 3), strict=True):
        case.set("wraith", scheme="rk3").set("plagpart", maxparts=300).schedule(0.01, 20)
        case.set("pinerpart", tau=1.0, grav=30.0, restitution=0.8)
        case.run("--device", device, "--particles=iner", ranks=ranks)
    found, expected = (np.fromfile(case.out / "vip.00000002.lag")[2:] for case in cases.values())
    assert 50 < np.count_nonzero(expected[2::3] > 0) < 250  # those that have come off the floor
    assert distance(found, expected) < 1e-9


def test_no_gpu_is_an_error_and_not_a_fall_back(tmp_path):
    message = hall_turbulence(tmp_path).run(
        "--device", "cuda", ranks=2, status=NO_RESOURCES, env={"CUDA_VISIBLE_DEVICES": ""}
    )
    assert message.count("found no GPU") == 1


def test_too_little_device_memory_is_found_before_the_start(tmp_path):
    size = ["--nx", "8192", "--ny", "8192", "--nz", "8192"]
    message = hall_turbulence(tmp_path).run("--device", "cuda", *size, status=NO_RESOURCES)
    assert "on a GPU that has" in message


@pytest.mark.parametrize(("device", "sharers"), [("0", 2), ("$OMPI_COMM_WORLD_RANK$PMI_RANK", 1)])
def test_ranks_share_a_gpu_only_if_they_see_the_same_one(tmp_path, device, sharers):
    """Slurm shows each rank its own GPU as device 0."""
    if "fake" not in WRAITH.name:
        pytest.skip("needs the fake device, which has as many GPUs as are asked for")

    def needed(visible):
        launch = ["sh", "-c", f'CUDA_VISIBLE_DEVICES={visible} exec "$@"', "sh", WRAITH]
        flags = ["--device", "cuda", "--nx", 1024, "--ny", 1024, "--nz", 1024]
        command = [*launch, *hall_turbulence(tmp_path).arguments(*flags)]
        message = execute(command, tmp_path, ranks=2, status=NO_RESOURCES)
        return float(re.search(r"needs about ([\d.]+) GB on a GPU", message)[1])

    assert needed(device) / needed("0") == pytest.approx(sharers / 2, rel=0.01)
