"""What a step asks of a GPU, as the fake device counts it, and the paths that only it can take."""

import shutil
from collections import Counter

import numpy as np
import pytest
from harness import (
    BAD_INPUT,
    BUILD,
    INPUTS,
    NO_RESOURCES,
    WRAITH,
    convection,
    distance,
    execute,
    turbulence,
)
from test_parallel import assert_same, magnetoconvection


def counts(case, steps, **options):
    path = case.folder / "counts"
    path.unlink(missing_ok=True)
    case.set("parameter", step=steps, tstep=0)
    environment = {"FAKE_DEVICE_COUNTS": str(path), **options.pop("env", {})}
    case.run("--device", "cuda", env=environment, **options)
    totals = Counter()
    for name, value in map(str.split, path.read_text().splitlines()):
        totals[name] += int(value)
    return totals


def third_step(case):
    """It comes after the pruning, and before the next look at the Courant number."""
    earlier, later = counts(case, 2), counts(case, 3)
    return {name: later[name] - earlier[name] for name in later}


def channel(folder):
    return convection(folder, (32, 32, 96), "HD").set("wraith", flowrate=0.01)


def box(folder):
    return turbulence(folder, "HD", (48, 48, 48))


@pytest.mark.parametrize(
    ("make", "launches", "transforms", "field_passes", "waits"),
    [(channel, 171, 82, 620, 1), (box, 110, 48, 225, 0)],
)
def test_the_work_of_a_step(tmp_path, make, launches, transforms, field_passes, waits):
    case = make(tmp_path).set("parameter", cstep=0)
    step = third_step(case)
    points = np.prod(case.shape)
    assert 0 < step["launches"] <= launches
    assert step["transforms"] == transforms
    assert step["threads"] > step["launches"] * points / 8  # a thread a column would give 1/100
    assert 0 < step["bytes_moved"] <= field_passes * 8 * points
    assert step["bytes_copied"] == 0
    assert step["waits"] == waits


def test_statistics_and_spectra_are_summed_on_the_device(tmp_path):
    cases = {device: box(tmp_path / device) for device in ("cpu", "cuda")}
    for case in cases.values():
        case.set("parameter", cstep=0, sstep=1).set("wraith", stats_step=1)
    assert third_step(cases["cuda"])["bytes_copied"] < 0.1 * 8 * 48**3  # a tenth of a field
    cases["cpu"].set("parameter", step=3, tstep=0).run()
    spectra = [np.loadtxt(case.folder / "kspectrum.0002.txt")[:, 1] for case in cases.values()]
    assert distance(*spectra) < 1e-12


@pytest.mark.parametrize("kind", ["lag", "iner"])
def test_particles_stay_on_the_device(tmp_path, kind):
    case = box(tmp_path).set("parameter", cstep=0).set("plagpart", maxparts=1000)
    case.set("pinerpart", tau=0.1).flags.append(f"--particles={kind}")
    assert third_step(case)["bytes_copied"] == 0


def test_cuda_aware_mpi_needs_no_copies(tmp_path):
    reference, case = magnetoconvection(tmp_path / "cpu"), magnetoconvection(tmp_path / "cuda")
    reference.run()
    case.run("--device", "cuda", ranks=3, env={"WRAITH_CUDA_AWARE_MPI": "1"})
    assert_same(case, reference, 1e-9)
    direct, staged = (
        counts(case, 10, ranks=3, env={"WRAITH_CUDA_AWARE_MPI": choice})["bytes_copied"]
        for choice in "10"
    )
    assert direct < 0.2 * staged


def test_one_rank_does_not_ask_about_mpi(tmp_path):
    case, unclear = turbulence(tmp_path, "HD"), {"WRAITH_CUDA_AWARE_MPI": "maybe"}
    case.run("--device", "cuda", env=unclear)
    refusal = case.run("--device", "cuda", ranks=2, env=unclear, status=BAD_INPUT)
    assert "WRAITH_CUDA_AWARE_MPI" in refusal


def test_a_driver_on_the_bridge_uses_the_device(tmp_path):
    folder = shutil.copytree(INPUTS / "driver", tmp_path / "driver")
    compiler = [BUILD / "bin/wraith-fc-fake-device", "--makefile", "Makefile.in"]
    execute([*compiler, "--device", "cuda", "channel.fpp", "-O0", "-o", "HD"], folder)
    execute([WRAITH, "run", "--makefile", "Makefile.in", "--user", "."], folder)
    expected = np.fromfile(folder / "out/vz.0002.out")
    (folder / "out/vz.0002.out").unlink()
    execute(["./HD"], folder, ranks=2)
    assert distance(np.fromfile(folder / "out/vz.0002.out"), expected) < 1e-9
    refusal = execute(["./HD"], folder, env={"CUDA_VISIBLE_DEVICES": ""}, status=NO_RESOURCES)
    assert "found no GPU" in refusal
