"""Typed terms, unknowns, walls and bodies, against exact answers."""

import numpy as np
import pytest

import wraith

BASES = {"continuation": {"nz": 64, "cz": 25}, "chebyshev": {"nz": 25}}
each_basis = pytest.mark.parametrize("basis", BASES)


def typed(text="", solver="CUSTOM", dt=0.01, nx=8, ny=1, nz=8, **options):
    text = f"&parameter dt={dt}, seed=5 / {text}"
    options = {"precision": "double", **options}
    return wraith.Simulation(text=text, solver=solver, nx=nx, ny=ny, nz=nz, **options)


def walled(basis, text="", **options):
    return typed(text, basis=basis, **{**BASES[basis], **options})


def largest(flow, formula):
    """On any rank."""
    values = flow.evaluate(formula)
    whole = np.zeros(values.shape[:-3] + flow.global_shape)
    whole[(..., *flow.slab)] = values
    return np.abs(flow.sum(whole)).max()


def mean(flow, formula):
    return flow.sum(flow.evaluate(f"mean({formula})").sum()) / np.prod(flow.global_shape)


@pytest.mark.parametrize("basis", [None, *BASES])
@pytest.mark.parametrize("advection", ["cross(v, curl(v))", "-dot(v, grad(v))"])
def test_typed_convection_gives_the_numbers_of_the_built_in(basis, advection):
    start = {"v": "vec(sin(y + z), cos(x), sin(x - y))*sin(pi*z)**2", "th": "0.1*noise()"}
    grid = {"nx": 12, "ny": 10, "nz": 12, "dialect": "specter", "start": start, "cz": 0}
    grid |= {"basis": basis, **BASES[basis]} if basis else {}
    text = "&velocity nu=0.01 / &scalar kappa=0.02 / &wraith scheme='rk3', cfl=0 /"
    terms = {
        "v": f"{advection} + nu*lap(v)",
        "vz": "2*th",
        "th": "-dot(v, grad(th)) + kappa*lap(th) + 2*vz",
    }
    unknowns = {"solenoidal": "v", "scalars": "th"}
    # With any typed term, stages remove the unreal part of a continued column's Nyquist mode.
    built_in = f"{text} &boussinesq gama=2 / &rotation omegaz=0 / &terms vx=0 /"
    with (
        typed(built_in, "ROTBOUSS", 2e-3, **grid) as usual,
        typed(text, dt=2e-3, unknowns=unknowns, terms=terms, **grid) as own,
    ):
        for flow in (usual, own):
            flow.step(20)
        for name in ("vx", "vz", "th", "p"):
            assert own.evaluate(name) == pytest.approx(usual.evaluate(name), abs=1e-11), name


@pytest.mark.parametrize("scheme", ["rk3", "rk4"])
def test_a_soliton_of_korteweg_and_de_vries(scheme):
    text = f"""&boxparams lx=8 / &wraith scheme='{scheme}', tolerance=1e-5 / &unknowns scalars='u' /
        &let exact='0.5/cosh((x - 20 - t)/2)**2' / &start u='exact' /
        &terms u='-6*u*dx(u) - dx(dx(dx(u)))' /"""
    with typed(text, nx=256, nz=2) as flow:
        flow.step_to(8)
        assert largest(flow, "u - exact") < 1e-4


@pytest.mark.parametrize("precision", ["single", "double"])
def test_a_rossby_wave_is_exact_at_any_step(precision):
    text = """&wraith cfl=0 / &unknowns scalars='q' /
        &let beta=50, psi='inv_lap(q)', exact='cos(2*x + y + 2*beta/5*t)*exp(-0.35*t)' /
        &start q='exact' / &terms q='-beta*dx(psi) - 0.1*q - 0.01*lap(lap(q))' /"""
    with typed(text, dt=0.7, ny=8, nz=2, precision=precision) as flow:
        flow.step(3)
        assert largest(flow, "q - exact") < (1e-12 if precision == "double" else 1e-5)


def test_a_solenoidal_unknown_is_projected_and_carried_exactly():
    text = """&wraith cfl=0 / &unknowns solenoidal='b' / &terms b='-30*dx(b)' /
        &start b='vec(1 + sin(x), cos(x), 0)' /"""
    with typed(text, dt=0.5) as flow:
        flow.step(2)
        assert largest(flow, "b - vec(1, cos(x - 30*t), 0)") < 1e-12


@pytest.mark.parametrize("basis", [None, *BASES])
def test_salt_fingers_grow_at_their_rate(basis):
    """Between walls they are free of stress, so that the mode is a sine."""
    nu, kappa, tau, ratio, k, m = 0.07, 0.01, 0.1, 2, 3, np.pi if basis else 1
    text = f"""&velocity nu={nu} / &scalar kappa={kappa} / &boussinesq gama=1, xtemp=-1 /
        &unknowns scalars='s' / &start s='1e-8*sin({m}*z)*cos({k}*x)' / &wraith scheme='rk3' /
        &terms s='-dot(v, grad(s)) - vz/{ratio} + {tau}*kappa*lap(s)', vz='-s' /
        &velbound vbczsta='freeslip', vbczend='freeslip' /"""
    square = k**2 + m**2
    lift = k**2 / square
    matrix = [
        [-nu * square, lift, -lift],
        [-1, -kappa * square, 0],
        [-1 / ratio, 0, -tau * kappa * square],
    ]
    grid = {"basis": basis, **BASES[basis]} if basis else {"cz": 0}
    with typed(text, "BOUSS", nx=12, **grid) as flow:
        flow.step_to(25)
        before = mean(flow, "s*s")
        flow.step_to(30)
        rate = np.log(mean(flow, "s*s") / before) / 10
    assert rate == pytest.approx(np.linalg.eigvals(matrix).real.max(), rel=2e-3)


@pytest.mark.parametrize("scheme", ["upstream", "rk3", "rk4"])
def test_forcing_at_constant_power(scheme):
    text = f"""&velocity nu=0 / &wraith scheme='{scheme}' /
        &start v='vec(sin(y) + cos(z), sin(z), cos(x + y))' /
        &let power=0.3, large='band(v, 1, 2)' / &terms v='power*large/mean(dot(large, large))' /"""
    with typed(text, "HD", 2e-3, nx=12, ny=12, nz=12) as flow:
        flow.step_to(0.5)
        assert flow.quantity("velocity_square") / 2 == pytest.approx(1 + 0.3 * 0.5, rel=1e-4)


@pytest.mark.parametrize("basis", [None, *BASES])
@pytest.mark.parametrize("dt", [0.1, 0.004])
def test_white_noise_injects_the_same_variance_at_any_step(basis, dt):
    text = "&unknowns scalars='c' / &terms c='2*noise()' / &wraith cfl=0, dealias=.true. /"
    grid = {"basis": basis, **BASES[basis]} if basis else {"nz": 32}
    with typed(text, dt=dt, nx=32, ny=32, **grid) as flow:
        kept = mean(flow, "dealias(noise())**2")
        flow.step_to(0.4)
        assert mean(flow, "c*c") == pytest.approx(4 * 0.4 * kept, rel=0.1 if basis else 0.06)


def test_white_noise_balances_a_drag_under_the_controlled_step():
    text = "&unknowns scalars='c' / &terms c='noise() - 3*c*(1 + 1e-9*sin(x))' /"
    with typed(text, nx=32, ny=32, nz=16) as flow:
        flow.step_to(2)
        assert mean(flow, "c*c") == pytest.approx(mean(flow, "dealias(noise())**2") / 6, rel=0.08)


@pytest.mark.parametrize(
    ("basis", "scheme", "order"),
    [("continuation", "rk3", 3), ("continuation", "rk4", 4), ("chebyshev", "rk3", 2)],
)
def test_stokess_layer_has_the_full_order(basis, scheme, order):
    text = f"""&velocity nu=0.02 / &wraith scheme='{scheme}', cfl=0 /
        &let omega=8, k='sqrt(omega/(2*nu))', exact='exp(-k*z)*sin(omega*t - k*z)' /
        &start vy='exact' / &bottom vy='exact' / &top vy='exact' /"""
    results = []
    for steps in (400, 800, 1600) if basis == "continuation" else (50, 100, 200):
        with walled(basis, text, solver="HD", dt=0.4 / steps, nx=2) as flow:
            flow.step(steps)
            results.append(flow.gather("vy"))
            assert largest(flow, "vy - exact") < 2e-3
    errors = [np.abs(a - b).max() for a, b in zip(results, results[1:], strict=False)]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.2)


@each_basis
def test_a_patterned_value_and_slope_give_their_harmonic_field(basis):
    text = """&unknowns scalars='c' / &terms c='0.1*lap(c)' /
        &let exact='exp(-0.1*t)*cos(z + 1) + sin(x + 1)*cos(2*y)*exp(-sqrt(5)*z)' /
        &start c='exact' / &bottom c='exact' /
        &top dz_c='-exp(-0.1*t)*sin(2) - sqrt(5)*sin(x + 1)*cos(2*y)*exp(-sqrt(5))' /"""
    with walled(basis, text, ny=8) as flow:
        flow.step_to(0.5)
        assert largest(flow, "c - exact") < 1e-5


@each_basis
@pytest.mark.parametrize("top", ["v='exact'", "dz_vx='slope_x', dz_vy='slope_y', vz='exactz'"])
def test_a_beltrami_flow_passes_through_the_walls(basis, top):
    """It solves the whole equations, and its pressure is minus its kinetic energy."""
    text = f"""&velocity nu=0.05 / &wraith scheme='rk3', cfl=0 /
        &let fade='0.2*exp(-nu*t)', slope_x='fade*cos(1)', slope_y='-fade*sin(1)',
          exact='fade*vec(sin(z) + cos(y), sin(x) + cos(z), sin(y) + cos(x))' /
        &bottom v='exact' / &top {top} /"""
    with walled(basis, text, solver="HD", dt=1e-3, ny=8) as flow:
        for name, values in zip(("vx", "vy", "vz"), flow.evaluate("exact"), strict=True):
            flow[name] = values
        flow.step(300)
        tolerance = 1e-8 if basis == "chebyshev" else 1e-4
        assert largest(flow, "v - exact") < tolerance
        assert largest(flow, "p + (dot(v, v) - mean(dot(v, v)))/2") < 20 * tolerance


@each_basis
def test_uniform_suction_bends_a_shear_flow(basis):
    text = """&velocity nu=0.2 / &wraith scheme='rk3' / &bottom vz=-0.4 / &top vz=-0.4, vx=1 /
        &let exact='(1 - exp(-2*z))/(1 - exp(-2))' / &start vx='exact' /"""
    with walled(basis, text, solver="HD", nx=2) as flow:
        flow.step_to(0.5)
        assert largest(flow, "v - vec(exact, 0, -0.4)") < 1e-3


@each_basis
def test_a_vector_without_diffusion_takes_no_wall_condition(basis):
    text = """&unknowns vectors='u' / &start ux='1 + z' / &wraith tolerance=1e-6 /
        &terms u='cross(vec(0, 0, 2*t), u)' /"""
    with walled(basis, text) as flow:
        flow.step_to(1.5)
        assert largest(flow, "u - (1 + z)*vec(cos(t*t), sin(t*t), 0)") < 1e-4


@each_basis
def test_a_mean_between_walls_is_an_integral(basis):
    with walled(basis, "&unknowns scalars='c' / &start c='z*z + sin(x)' /") as flow:
        assert mean(flow, "c") == pytest.approx(1 / 3, rel=1e-6)
        assert mean(flow, "c*c") == pytest.approx(1 / 5 + 1 / 2, rel=1e-6)


@pytest.mark.parametrize("basis", [None, *BASES])
def test_flow_in_a_square_duct(basis):
    """Its side is 1, and a force of 1 gives a speed of 0.0736714/nu on its axis."""
    across = "0.5 - abs(y - 0.625)"
    distance = across if basis else f"min({across}, 0.5 - abs(z - 0.625))"
    side = 1.25 / (2 * np.pi)
    text = f"""&boxparams ly={side}, lz={1 if basis else side} / &velocity nu=1 /
        &wraith scheme='rk3' / &terms vx=1 / &solid distance='{distance}' /"""
    grid = {"basis": basis, **BASES[basis]} if basis else {"nz": 48, "arbsize": True}
    with typed(text, "HD", nx=2, ny=48, **grid) as flow:
        flow.step_to(0.35)
        assert largest(flow, "vx") == pytest.approx(0.0736714, rel=0.015)


def test_a_body_gives_its_own_values():
    text = """&velocity nu=1 / &scalar kappa=0.5 / &wraith scheme='rk3' /
        &let d='min(abs(z - pi/2), abs(z - 3*pi/2)) - pi/4', side='where(z < pi, 1, -1)' /
        &solid distance='d', v='vec(side, 0, 0)', th='2*side' /"""
    with typed(text, "PHD", nx=2, nz=96) as flow:
        flow.step_to(4)
        assert largest(flow, "where(abs(z - pi) < 0.5, vx - 4*(1 - z/pi), 0)") < 0.01
        assert largest(flow, "where(abs(z - pi) < 0.5, th - 8*(1 - z/pi), 0)") < 0.02


@pytest.mark.parametrize("scheme", ["upstream", "rk3"])
def test_a_typed_mean_is_kept_and_a_mean_weight_is_not(scheme):
    text = f"""&velocity nu=0.1 / &scalar kappa=0.1 / &boussinesq bvfreq=1 / &rotation omegaz=0.5 /
        &wraith scheme='{scheme}' / &start vx=1, th=1 / &terms v='-0.2*v' /"""
    with typed(text, "ROTBOUSS", 1e-3, ny=8) as flow:
        flow.step_to(0.5)
        assert largest(flow, "v - exp(-0.2*t)*vec(cos(t), -sin(t), 0)") < 1e-4


@pytest.mark.parametrize("rate", ["300*(1 + cos(z))", "300*(1 + cos(z))*(1 + 1e-9*c)"])
def test_a_stiff_term_needs_no_help(rate):
    text = f"&unknowns scalars='c' / &terms c='-(1 + {rate})*(c - 1)' /"
    with typed(text, dt=1, nx=2) as flow:
        flow["c"] = 1.5
        flow.step_to(3)
        assert largest(flow, "c - 1") < 0.01


@pytest.mark.parametrize("scheme", ["upstream", "rk3"])
def test_a_linear_instability_grows_nothing_that_real_space_lacks(scheme):
    text = f"""&wraith scheme='{scheme}' / &unknowns scalars='c' / &start c='0.5 + 0.1*noise()' /
        &terms c='5*c - 5*c**3 + 0.1*lap(c)' /"""
    with typed(text, dt=0.05, nx=4, ny=12, nz=12) as flow:
        flow.step_to(20)
        assert flow.quantity("c_scalar_square") == pytest.approx(1)


@pytest.mark.parametrize(
    ("solver", "text", "name", "options"),
    [
        ("MHD", "&magfield mu=0 /", "ax", {}),
        ("LAHD", "&alphav alpk=0.5 /", "vx", {}),
        ("COMPRHD", "&compressible smach=0.5, gam1=1.4 /", "vx", {}),
        ("HD", "", "ps", {"dialect": "ghost2d", "ny": 8, "nz": None}),
    ],
)
def test_terms_act_in_other_families(solver, text, name, options):
    text += f"""&velocity nu=0 / &wraith scheme='rk4' / &unknowns scalars='c' /
        &terms {name}='1e-6*t*sin(y) - {name}', c='dy({name})' /"""
    with typed(text, solver, **{"ny": 8, **options}) as flow:
        flow.step_to(1)
        assert largest(flow, f"1e6*{name} - exp(-1)*sin(y)") < 1e-3
        assert largest(flow, "1e6*c - (0.5 - exp(-1))*cos(y)") < 1e-3
