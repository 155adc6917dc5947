"""Phase shifts, and the forms of advection that dealiased products allow."""

import numpy as np
import pytest
from harness import BAD_INPUT, Case, Typed, distance, order, turbulence

ROUGH = "band(vec(noise(), noise(), noise()), 1, 7.5)"


def amplitudes(case, name, number=2):
    return np.fft.fftn(case.read(name, number), norm="forward")


def kept(size):
    k = np.array(np.meshgrid(*(np.fft.fftfreq(n) for n in size[::-1]), indexing="ij"))
    return (k**2).sum(0) < 2 / 9


def galerkin(start, size, nu, time, steps=40):
    """v and a scalar on those modes, with products on twice the points, by the classical rule."""
    places = np.ix_(range(4), *(np.fft.fftfreq(n, 1 / n).astype(int) for n in size[::-1]))
    k = np.array(np.meshgrid(*(np.fft.fftfreq(2 * n, 0.5 / n) for n in size[::-1]), indexing="ij"))[
        ::-1
    ]
    square, axes = (k**2).sum(0), (-3, -2, -1)
    u, mask = np.zeros((2, 4, *square.shape), complex)
    u[places], mask[places] = start, kept(size)

    def rate(u):
        real = np.fft.ifftn(u, axes=axes, norm="forward").real
        terms = -(
            1j * k[:, None] * np.fft.fftn(real[:3, None] * real, axes=axes, norm="forward")
        ).sum(0)
        terms[:3] -= k * (k * terms[:3]).sum(0) / np.maximum(square, 1)
        return mask * (terms - nu * square * u)

    dt = time / steps
    for _ in range(steps):
        a = rate(u)
        b = rate(u + dt / 2 * a)
        c = rate(u + dt / 2 * b)
        u = u + dt / 6 * (a + 2 * b + 2 * c + rate(u + dt * c))
    return u[places]


def rough(folder, scheme="rk3", size=(16, 12, 18), solver="PHD", text="", **options):
    case = Typed(
        folder, "box", f"&start v='{ROUGH}', th='noise()' / {text}", solver, size, **options
    )
    case.set("velocity", nu=0.02, u0=0.0).set("scalar", kappa=0.02, c0=0.0)
    return case.set("wraith", scheme=scheme, phase_shift=True, cfl=0)


@pytest.mark.parametrize("scheme", ["rk3", "rk4"])
def test_the_aliasing_vanishes_with_the_step(tmp_path, scheme):
    names, size, errors = ("vx", "vy", "vz", "th"), (16, 12, 18), []
    for steps in (10, 20):
        case = rough(tmp_path / str(steps), scheme).schedule(0.1 / steps, steps)
        case.run(ranks=3, threads=2)
        start, end = (np.array([amplitudes(case, name, n) for name in names]) for n in (1, 2))
        if not errors:
            exact = galerkin(start, size, 0.02, 0.1, 10)
        assert np.array_equal(np.abs(end[3]) > 1e-12, kept(size))
        errors.append(np.linalg.norm(end - exact) / np.linalg.norm(exact - start))
    assert errors[1] < 0.01  # of the change
    assert order(*errors) > 0.95


@pytest.mark.parametrize(("scheme", "expected"), [("rk3", 3), ("rk4", 4)])
def test_where_nothing_aliases_a_scheme_keeps_its_order(tmp_path, scheme, expected):
    """A stream carries a wave that the 2/3 rule would drop, and a tracer, past a source."""
    errors = []
    for steps in (20, 40):
        text = "&start vx='1', vy='cos(7*x)' / &terms vz='sin(6*x)*cos(t)' /"
        case = Typed(tmp_path / str(steps), "box", text, "HD", (16, 4, 4)).set(
            "velocity", nu=0.01, u0=0.0
        )
        case.set("wraith", scheme=scheme, phase_shift=True, cfl=0).schedule(1 / steps, steps).run()
        rate = 0.36 + 6j
        forced = (
            np.exp(6j * case.x) * (rate * (np.cos(1) - np.exp(-rate)) + np.sin(1)) / (rate**2 + 1)
        )
        wave = np.exp(-0.49) * np.cos(7 * (case.x - 1))
        errors.append(
            [distance(case.read("vy", 2), wave), distance(case.read("vz", 2), forced.imag)]
        )
    assert order(*np.array(errors)) == pytest.approx([expected] * 2, abs=0.25)


def test_typed_terms_are_shifted_as_the_built_in(tmp_path):
    text = "&unknowns solenoidal='v', scalars='th' /"
    text += "&terms v='cross(v, curl(v)) + nu*lap(v)', th='kappa*lap(th) - dot(v, grad(th))' /"
    typed, usual = rough(tmp_path / "a", solver="CUSTOM", text=text), rough(tmp_path / "b")
    del typed.groups["scalar"]["c0"]
    for case in (typed, usual):
        case.schedule(0.01, 5).run()
    for name in ("vx", "th"):
        assert distance(typed.read(name, 2), usual.read(name, 2)) < 1e-12


def test_a_resumed_run_with_particles_is_the_same(tmp_path):
    cases = [turbulence(tmp_path / name, "HMHD").set("hallparam", ep=0.05) for name in "ab"]
    for case, stops in zip(cases, ([11], [3, 11]), strict=True):
        case.set("wraith", scheme="rk3", phase_shift=True).set("plagpart", maxparts=5)
        for step in stops:
            printed = case.set("parameter", step=step, cstep=3).run(
                "--resume", "--particles=lag", ranks=2
            )
    assert "with phase shifts" in printed
    for name in ("ax.0002.out", "xlg.00000002.lag"):
        assert (cases[0].out / name).read_bytes() == (cases[1].out / name).read_bytes()


def test_the_verdict_and_regridding_follow_the_wider_truncation(tmp_path):
    def decaying(name, shifts):
        case = Typed(
            tmp_path / name, "box", "&start vy='sin(x) + 0.05*sin(7*x)' /", "HD", (24, 4, 4)
        )
        case.set("velocity", nu=0.01, u0=0.0).set("wraith", scheme="rk3", phase_shift=shifts)
        return case.schedule(0.01, 1)

    assert "under-resolved" in decaying("a", False).run()
    case = decaying("b", True)
    assert "well resolved" in case.run()
    case.command("regrid", "--nx=16", "--ny=4", "--nz=4", "--cz=0", "--output=coarse")
    (path,) = (case.folder / "coarse").glob("vy*.out")
    assert abs(np.fft.rfft(np.fromfile(path)[:16])[7]) / 8 == pytest.approx(0.05, rel=0.01)


MOIST = """&boussinesq bvfreq=1 / &scalar kappa=1 /
&mscalar kappa1=1, kappa2=1, kappa3=1, c1param0=1 /"""


@pytest.mark.parametrize(
    ("solver", "text", "keys", "reason"),
    [
        ("HD", "&terms vx='vy**3' /", {}, "the typed term of v"),
        ("HD", "&terms v='-sin(x)**2*v' /", {}, "the same everywhere"),
        (
            "MOIST",
            MOIST,
            {},
            "the buoyancy term",
        ),
        ("HD", "", {"scheme": "upstream"}, 'set scheme = "rk3"'),
    ],
)
def test_what_shifts_cannot_cancel_is_refused(tmp_path, solver, text, keys, reason):
    case = Typed(tmp_path, "box", text, solver).set("velocity", nu=0.1).schedule(0.01, 1)
    case.set("wraith", **{"scheme": "rk3", "phase_shift": True, **keys})
    assert reason in case.run(status=BAD_INPUT)


def test_walls_are_refused(tmp_path):
    case = Typed(tmp_path, "chebyshev", "", "HD").set("velocity", nu=0.1).schedule(0.01, 1)
    assert "past walls" in case.set("wraith", phase_shift=True).run(status=BAD_INPUT)


@pytest.mark.parametrize("part", ["none", "field", "force"])
def test_a_divergent_field_or_force_keeps_the_rotational_form(tmp_path, part):
    """Without pruning a run always takes that form."""
    bodies = {
        "initialv": ("v", 0.3 * (part == "field")),
        "initialfv": ("f", 0.3 * (part == "force")),
    }
    cases = [Case(tmp_path / name, "HD", (12, 12, 12)) for name in ("pruned", "whole")]
    for case in cases:
        for file, (letter, divergent) in bodies.items():
            lines = [f"{letter}{axis} = 0" for axis in "xyz"]
            lines += [
                f"{letter}x(1,2,1) = 800",
                f"{letter}x(1,ny,1) = 800",
                f"{letter}z(1,1,3) = 700",
            ]
            lines += [f"{letter}x(2,1,2) = {2000 * divergent}", f"{letter}y(2,1,2) = 500"]
            (case.folder / f"{file}.f90").write_text("\n".join(lines) + "\n")
        case.set("velocity", nu=0.01).set("wraith", prune=case is cases[0]).schedule(0.02, 10)
        case.set("parameter", step=5).run("--user", ".", "--resume")
        case.set("parameter", step=11).run("--user", ".", "--resume")
    assert distance(cases[0].read("vz", 2), cases[1].read("vz", 2)) < 1e-13
