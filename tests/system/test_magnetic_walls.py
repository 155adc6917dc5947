"""MHD between conducting and vacuum walls, against exact solutions."""

import itertools

import numpy as np
import pytest
from harness import Case, distance, order

KINDS = ["conducting", "vacuum"]


def root(function, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return low


@pytest.mark.parametrize(("bottom", "top"), itertools.product(KINDS, KINDS))
@pytest.mark.usefixtures("each_scheme")
def test_ohmic_decay(tmp_path, bottom, top):
    """ay = sin(q z + phase) cos(k x): 0 at a conductor, and da/dn + k a = 0 at a vacuum."""
    k = 2

    def phase(kind, q):
        return 0 if kind == "conducting" else np.arctan(q / k)

    q = root(lambda q: q + phase(bottom, q) + phase(top, q) - np.pi, 0, 4)
    errors = []
    for nz in (64, 102):
        case = Case(tmp_path / str(nz), "MHD", (4, 1, nz), cz=25, box=(1 / k, 1, 1))
        case.set("velocity", nu=1.0).set("magfield", mu=1.0)
        case.set("magbound", bbczsta=bottom, bbczend=top)
        mode = 1e-6 * np.sin(q * case.z + phase(bottom, q)) * np.cos(k * case.x)
        case.evolve(2.5e-5, 1600, ay=mode)
        errors.append(distance(case.read("ay", 2), mode * np.exp(-0.04 * (k**2 + q**2))))
    assert errors[1] < 1e-4
    assert order(*errors) > 2.8  # a conductor's second derivative, from 5 points, is third order


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.usefixtures("each_scheme")
def test_hartmann_profile(tmp_path, kind):
    hartmann = 4  # on the half gap, which is 1
    case = Case(tmp_path, "MHD", (2, 1, 112), cz=25, box=(1, 1, 2))
    case.set("velocity", nu=1.0, f0=1.0).set("magfield", mu=1.0).set("uniformb", bz0=hartmann)
    case.set("magbound", bbczsta=kind, bbczend=kind).evolve(1e-4, 40000)
    shape = 1 - np.cosh(hartmann * (case.z - 1)) / np.cosh(hartmann)
    scale = 1 / hartmann**2 if kind == "conducting" else 1 / (hartmann * np.tanh(hartmann))
    assert distance(case.read("vx", 2), scale * shape) < 1e-3
