"""The language of formulas, against NumPy."""

import numpy as np
import pytest

import wraith

BOX = """
&grid nx = 24, ny = 18, nz = 20 / &pdes solver = "PHD" / &parameter dt = 0.01, seed = 3 /
&velocity nu = 0.1 / &scalar kappa = 0.2 / &let gain = 0.7, w = "curl(v)" /
"""


def box(**options):
    flow = wraith.Simulation(text=BOX, precision="double", **options)
    z, y, x = np.meshgrid(*flow._axes, indexing="ij")
    flow["vx"], flow["vy"], flow["vz"] = np.sin(y + z), np.cos(x - z), np.sin(x) * np.cos(y)
    flow["th"] = 0.3 + np.sin(x + 1) * np.cos(y - z)
    flow.time = 0.4
    return flow, {"x": x, "y": y, "z": z, "t": 0.4, "gain": 0.7, "nu": 0.1, "pi": np.pi}


def slope(values, axis):
    count = values.shape[axis]
    k = np.expand_dims(np.fft.fftfreq(count, 1 / count), [a for a in range(3) if a != axis])
    return np.fft.ifft(1j * k * np.fft.fft(values, axis=axis), axis=axis).real


def random_formula(random, names, depth):
    """Its text and its values. Arguments are bent into the domain of their function."""
    if depth == 0 or random.random() < 0.1:
        if random.random() < 0.2:
            number = round(random.uniform(-2, 2), 2)
            return f"({number})", np.float64(number)
        name = random.choice(list(names))
        return name, names[name]
    (p, a), (q, b), (r, c) = (random_formula(random, names, depth - 1) for _ in range(3))
    whole = np.broadcast_to(a, names["x"].shape)
    choices = [
        (f"({p} + {q} - {r})", lambda: a + b - c),
        (f"{p}*{q}", lambda: a * b),
        (f"(-{p}*{q})", lambda: -a * b),
        (f"({p}/(2 + sin({q})))", lambda: a / (2 + np.sin(b))),
        (f"({p})**3", lambda: a**3),
        (f"tanh({p})^11", lambda: np.tanh(a) ** 11),
        (f"(2 + cos({p}))**tanh({q})", lambda: (2 + np.cos(a)) ** np.tanh(b)),
        (f"where({p} > 0.123, {q}, {r})", lambda: np.where(a > 0.123, b, c)),
        (f"where({p} <= 0.321, 1, log({p}))", lambda: np.log(np.where(a <= 0.321, np.e, a))),
        (f"MAX({p}, {q}, {r})", lambda: np.maximum(np.maximum(a, b), c)),
        (f"min({p}, abs({q}))", lambda: np.minimum(a, np.abs(b))),
        (f"sqrt(1d0 + exp(-({p})**2))", lambda: np.sqrt(1 + np.exp(-(a**2)))),
        (f"asin(tanh({p})/2)", lambda: np.arcsin(np.tanh(a) / 2)),
        (f"atan2({p}, cosh(sin({q})))", lambda: np.arctan2(a, np.cosh(np.sin(b)))),
        (f"mean({p})", lambda: whole.mean()),
        (f"plane_mean(vx*vy + th)*{p}", lambda: a * names["plane_mean(vx*vy + th)"]),
    ]
    text, values = choices[random.integers(len(choices))]
    return text, values()


def test_random_formulas_are_numpys():
    flow, names = box()
    with flow:
        vx, vy, th = (flow.gather(name) for name in ("vx", "vy", "th"))
        names |= {"vx": vx, "th": th, "dx(th)": slope(th, 2), "dz(vx*th)": slope(vx * th, 0)}
        names["wz"] = slope(vy, 2) - slope(vx, 1)
        names["dy(t*th - 2*vx)"] = slope(0.4 * th - 2 * vx, 1)
        names["plane_mean(vx*vy + th)"] = (vx * vy + th).mean(axis=(1, 2), keepdims=True)
        random = np.random.default_rng(24)
        for _ in range(150):
            text, values = random_formula(random, names, 3)
            expected = np.broadcast_to(values, vx.shape)
            error = np.abs(flow.evaluate(text) - expected[flow.slab]).max(initial=0)
            assert error < 1e-10 * (1 + np.abs(expected).max()), text


@pytest.mark.parametrize(
    ("formula", "same"),
    [
        ("-2**2 + 2**3**2 + 2^-1 + 8/4/2 + .5E+1 + (-2)**3 + (1 /= 2) + (1 == 2)", "507.5"),
        ("(th - 2)**9 + (th - 2)**(-3)", "-abs(th - 2)**9 - 1/abs(th - 2)**3"),
        ("dot(v, grad(v))", "grad(dot(v, v))/2 - cross(v, w)"),
        ("dot(grad(v), v)", "dot(v, transpose(grad(v)))"),
        ("div(outer(v, w))", "dot(v, grad(w))"),
        ("trace(dot(grad(v), grad(v)))", "-lap(p)"),
        ("inv_lap(lap(th))", "th - mean(th)"),
        ("band(th + vx, 1, 1.5)", "sin(y + z)"),
        ("band(th, 0, 0)", "0.3"),
        ("dealias(vx*cos(9*x)) + dealias(vx*vx)", "vx**2"),
        (
            "grad(x**2*erf(y) + atan(z*t))",
            "vec(2*x*erf(y), 2*x*x*exp(-y*y)/sqrt(pi), t/(1+(z*t)^2))",
        ),
        (
            "dx(tan(x/9) + acos(x/9) + asinh(x))",
            "1/(9*cos(x/9)**2) - 1/sqrt(81-x*x) + 1/sqrt(1+x*x)",
        ),
        (
            "dx(acosh(x + 2) + atanh(x/9) + sinh(x))",
            "1/sqrt((x+2)**2 - 1) + 9/(81 - x*x) + cosh(x)",
        ),
    ],
)
def test_identities(formula, same):
    with box()[0] as flow:
        assert flow.evaluate(formula) == pytest.approx(flow.evaluate(same), rel=1e-11, abs=1e-11)


def test_the_first_index_of_a_gradient_is_that_of_the_derivative():
    flow, names = box()
    with flow:
        gradient = flow.evaluate("grad(v)")
        assert gradient.shape == (3, 3, *flow.shape)
        assert gradient[0, 1] == pytest.approx(
            -np.sin(names["x"] - names["z"])[flow.slab], abs=1e-12
        )


def test_noise_is_gaussian_and_its_own_at_each_place():
    with box()[0] as flow:
        parts = flow.evaluate("vec(noise(), noise(), 0)")[:2].reshape(2, -1)
        count = np.prod(flow.global_shape)
        assert flow.sum(parts @ parts.T) / count == pytest.approx(np.eye(2), abs=0.05)
        assert flow.sum((parts**4).sum()) / (2 * count) == pytest.approx(3, abs=0.3)


def test_a_number_of_let_is_a_coefficient():
    with box(let={"u0": 2.0, "twice": "2*u0*gain"})[0] as flow:
        assert flow.coefficient("u0") == 2
        flow.set_coefficient("gain", 3)
        flow.set_coefficient("u0", 5)
        assert flow.evaluate("twice") == pytest.approx(30)


@pytest.mark.parametrize(
    ("formula", "message", "column"),
    [
        ("2*gian", "the nearest is gain", 2),
        ("sine(x)", "the nearest is sin", 0),
        ("th + v", "this is a vector", 5),
        ("sin(v)", "sin needs a scalar", 4),
        ("v*w", "use dot, cross", 1),
        ("2 vx", "written with", 2),
        ("(vx + 1", "never closed", 0),
        ("vx + ", "is needed here", 5),
        ("0 < x < 1", "do not chain", 6),
        ("dot(v)", "takes 2 arguments", 0),
        ("1/(gain - 0.7)", "not finite", 1),
        ("sqrt(vx)", "not finite", 0),
        ("__import__('os')", "an? .* is missing here", 0),
    ],
)
def test_a_mistake_gets_a_caret_and_a_cure(formula, message, column):
    with box()[0] as flow, pytest.raises(wraith.InputError, match=message) as caught:
        flow.evaluate(formula)
    assert str(caught.value).splitlines()[-2:] == [f"    {formula}", " " * (4 + column) + "^"]


@pytest.mark.parametrize(
    ("let", "message"),
    [
        ({"a": "1+" * 6000 + "1"}, "longer than 10000"),
        ({"a": "(" * 4000 + "1" + ")" * 4000}, "nested more than 200"),
        ({"a": "-" * 9000 + "1"}, "nested more than 200"),
        ({f"a{i}": f"sin(a{i + 1})" for i in range(999)} | {"a999": "x"}, "nested more than 400"),
        ({f"a{i}": f"sin(a{i + 1})*a{i + 1}" for i in range(60)} | {"a60": "vx"}, "operations"),
        ({"a": "lap(" * 30 + "th" + ")" * 30}, "order above 16"),
        ({"a": "b + 1", "b": "2*c", "c": "a"}, "b -> c -> a -> b"),
    ],
)
def test_limits(let, message):
    with pytest.raises(wraith.InputError, match=message):
        box(let=let)


def test_a_run_calls_back_every_so_many_steps(folder):
    seen = []

    def observe(flow):
        seen.append(flow.time)
        flow.set_coefficient("gain", len(seen))
        with pytest.raises(wraith.InputError, match="cannot step"):
            flow.step()

    keys = {"parameter.step": 10, "wraith.scheme": "rk3"}
    with box(directory=folder, set=keys, terms={"th": "gain"})[0] as flow:
        flow.run(observe, every=4)
        assert seen == pytest.approx([0.44, 0.48])
        assert flow.evaluate("mean(th)") == pytest.approx(0.3 + 0.04 * 0.7 + 0.04 + 0.02 * 2)
    with box(directory=folder, set=keys)[0] as flow, pytest.raises(ZeroDivisionError):
        flow.run(lambda _: 1 / 0)
