"""Every routine of SPECTER's interface, on fields that are parabolas in z."""

import shutil

import numpy as np
import pytest
from bridge_checks import STRICT, Results, compile_routines, mean_dot
from harness import INPUTS, WRAITH, WRAITH_FC, Case, distance, execute

FLAGS = ["--dialect", "specter", "--nx", 12, "--ny", 10, "--nz", 128, "--cz", 25, "--oz", 5]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("program")
    return compile_routines(folder, "specter_routines.f90", *FLAGS, "-DWALLED")


@pytest.fixture(scope="module", params=[1, 3])
def results(request, program, tmp_path_factory):
    case = Case(tmp_path_factory.mktemp("run"), "MHD", (12, 10, 128), cz=25, box=(0.5, 2, 1))
    x, y, z = 2 * case.x, case.y / 2, case.z
    bump = z * (1 - z)
    v = [(1 + z**2) * np.cos(x) + z, z * np.sin(x + y), (2 - z) * np.cos(y) + z**2 * np.sin(x + y)]
    a = [z**2 * np.cos(x), np.cos(y) + z * np.cos(x + y), (1 + z) * np.sin(x + y)]
    shape = np.cos(x) + np.sin(x - y)
    s = [2 * bump * (1 - 2 * z) * np.cos(x), bump * np.sin(x), 2 * bump**2 * np.sin(x)]
    more = {
        "slope": (2 * z + 1) * shape,
        "rough": z * np.cos(6 * x) + z,
        "harmonic": np.exp(2 * z) * np.cos(x) + z,
        "sine": (bump + bump**2) * np.cos(x),
        **dict(zip(["sx", "sy", "sz"], s, strict=True)),
    }
    return Results(case, program, request.param, 2e-6, v, a, (z**2 + z + 1) * shape, **more)


def given(results, *names):
    return np.squeeze([results.case.read(name, 1) for name in names])


def test_operators(results):
    results.check_operators(advection_sign=1)
    results.check_field("fc_filter", results.case.z)
    results.check_field("normsca", 2 * results.th / np.sqrt(np.mean(results.th**2)))
    results.check_field("normvec", 3 * results.v / np.sqrt(mean_dot(results.v, results.v)))


def test_means_and_random_numbers(results):
    w, b = results.curl(results.v), results.curl(results.a)
    results.check_means(results.curl(w), results.laplacian(results.th)[None])
    assert results.shown["variances_cross"][2] == results.near(mean_dot(w, b))
    results.check_random_numbers()


def test_mixed_space(results):
    for name in ("forward_z", "backward_z", "goto_walls", "goto_fourier", "neumann", "robin"):
        results.check_field(name, results.th)
    harmonic = given(results, "harmonic")
    results.check_field("laplace", harmonic)
    results.check_field("laplace_slope", 2 * (harmonic - results.case.z) + 1)


def test_wall_reports(results):
    def walls(*fields):
        return [sum(np.mean(f[side] ** 2) for f in fields) for side in (0, -1)]

    v, b = results.v, results.curl(results.a)
    spread = [np.mean(results.divergence(f) ** 2) for f in (v, results.a, b)]
    assert results.shown["bouncheck_divergence"] == results.near([*walls(*v[:2]), spread[0]])
    results.check_row("noslip_diagnostic", spread[0], *walls(*v[:2]), *walls(v[2]))
    results.check_row("scalar_constant_diagnostic", *walls(results.th))
    current = walls(*results.curl(b)[:2])
    results.check_row("conducting_diagnostic", *spread[1:], *current, *walls(b[2]))


def test_projections_and_wall_conditions(results):
    results.check_field("poisson", results.th)
    results.check_field("sol_project", given(results, "sx", "sy", "sz"))
    results.check_field("v_imposebc", given(results, "sx", "sy", "sz"))
    inside = (results.case.z > 0) & (results.case.z < 1)
    results.check_field("s_imposebc", results.th * inside)
    sine = given(results, "sine")
    results.check_field("a_imposebc", [0 * sine, sine, 0 * sine])


def test_the_shipped_driver_gives_what_the_engine_does(tmp_path):
    folder = shutil.copytree(INPUTS / "driver", tmp_path / "a driver's földer")
    execute([WRAITH_FC, "--makefile", "Makefile.in", "channel.fpp", *STRICT, "-o", "HD"], folder)
    execute([WRAITH, "run", "--makefile", "Makefile.in", "--user", "."], folder)
    expected = np.fromfile(folder / "out/vz.0002.out")
    (folder / "out/vz.0002.out").unlink()
    execute(["./HD"], folder, ranks=3)
    assert distance(np.fromfile(folder / "out/vz.0002.out"), expected) < 1e-9
