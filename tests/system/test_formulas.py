"""Formulas in an input file: the manual's recipes, mistakes, files and restarts."""

import re

import numpy as np
import pytest
import xarray
from harness import BAD_INPUT, BASES, DIVERGED, WRAITH, Typed, convection, distance, execute
from test_manual import blocks

NAMES = ["power", "smagorinsky", "fingers", "patch", "drag", "cylinder", "kuramoto"]
RECIPES = dict(zip(NAMES, blocks("recipes.md", "fortran"), strict=True))


def cook(folder, name, *records, **keys):
    (folder / "parameter.inp").write_text(
        RECIPES[name] + "".join(f"&record {each} /\n" for each in records)
    )
    settings = [f"--set=parameter.{key}={value}" for key, value in keys.items()]
    execute([WRAITH, "run", *settings], folder)


def load(folder, name):
    return xarray.load_dataset(folder / f"{name}.nc")


def means(*fields):
    return f"name='means', average='xyz', fields={', '.join(map(repr, fields))}"


def test_the_example_of_the_readme(tmp_path):
    (tmp_path / "parameter.inp").write_text(blocks("../README.md", "fortran")[0])
    execute([WRAITH, "run", "--record=name='lid', fields='vx', x=1, y=0, z=1"], tmp_path)
    lid = load(tmp_path, "lid").vx.squeeze()
    assert lid.values == pytest.approx(0.3 * np.sin(lid.time.values), abs=1e-10)
    vz, dye = (np.fromfile(tmp_path / f"{name}.0011.out").reshape(65, -1) for name in ("vz", "dye"))
    flux = load(tmp_path, "flux").field_1.sel(time=10)
    assert abs(flux).max() > 1e-3
    assert flux.values == pytest.approx((vz * dye).mean(axis=1), abs=1e-10)


def test_constant_power(tmp_path):
    cook(tmp_path, "power", means("dot(v, v)/2", "-nu*dot(v, lap(v))"), step=300)
    found = load(tmp_path, "means")
    gained = found.field_1[-1] - found.field_1[0] + found.field_2.integrate("time")
    assert gained == pytest.approx(0.1 * 3, rel=2e-3)


def test_smagorinsky(tmp_path):
    cook(tmp_path, "smagorinsky", means("dot(v, v)/2", "2*eddy*trace(dot(strain, strain))"))
    found = load(tmp_path, "means")
    assert found.field_1[0] - found.field_1[-1] == pytest.approx(
        found.field_2.integrate("time"), rel=0.01
    )
    assert found.field_1[-1] < 0.8 * found.field_1[0]


def test_double_diffusion(tmp_path):
    cook(tmp_path, "fingers", means("vz*s", "vz*th", "vz"))
    late = load(tmp_path, "means").sel(time=slice(80, None)).mean()
    # Both salt and heat go down, and the heat offsets only a part of the salt's weight.
    assert late.field_1 < -1
    assert 0.3 < late.field_2 / -late.field_1 < 1
    assert abs(late.vz) < 0.01


def test_a_heated_patch(tmp_path):
    cook(tmp_path, "patch", means("th"), "name='lid', fields='dz(th)', z=1, average='x'")
    heat, lid = load(tmp_path, "means").th, load(tmp_path, "lid").field_1.squeeze()
    let_in = 10 * 0.15 * np.sqrt(np.pi) / 2
    assert heat[-1] == pytest.approx(2e-3 * (let_in + lid).integrate("time"), rel=0.01)
    assert lid[-1] < -0.01  # the plume has arrived


def test_wall_oscillation(tmp_path):
    cook(tmp_path, "drag")
    time, force = np.loadtxt(tmp_path / "flowrate.txt").T
    assert force[time > 40].mean() < 0.8 * force[(time > 14) & (time < 20)].mean()


def test_a_cylinder_sheds_at_the_published_rate(tmp_path):
    cook(tmp_path, "cylinder")
    wake = load(tmp_path, "wake").vz.squeeze().sel(time=slice(50, None))
    time, lift = wake.time.values, wake.values
    rises = np.flatnonzero((lift[:-1] < 0) & (lift[1:] >= 0))
    crossings = time[rises] - lift[rises] * np.diff(time)[rises] / np.diff(lift)[rises]
    assert 1 / np.diff(crossings).mean() == pytest.approx(0.164, rel=0.02)


def test_kuramoto_and_sivashinsky(tmp_path):
    cook(tmp_path, "kuramoto", means("u*u", "dx(u)**2", "lap(u)**2"))
    late = load(tmp_path, "means").sel(time=slice(150, None)).mean()
    assert late.field_1 == pytest.approx(1.7, rel=0.2)
    assert late.field_2 == pytest.approx(late.field_3, rel=0.02)


def test_the_example_of_the_language_and_its_equations(tmp_path):
    case = convection(tmp_path, solver="HD")
    with (tmp_path / "parameter.inp").open("a") as file:
        file.write(blocks("formulas.md", "fortran")[0])
    printed = case.run("--check")
    assert "dv/dt = advection + nu*lap(v)" in printed
    assert "(-drag*v) + (-0.5*c) on vz - a gradient" in printed
    assert "at the bottom, dz_c = -1" in printed
    case.run()
    assert case.read("vy", 2)[0] == pytest.approx(
        0.3 * np.sin(6.283 * 0.02 - 2 * case.x[0]), abs=2e-3
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("&terms vx = '-drg*vx' / &let drag = 1 /", r"-drg\*vx\n +\^.*|the nearest is drag"),
        ("&terms vx = 'v' /", "a vector, where a scalar belongs"),
        ("&let a = 'b', b = '2*a' /", "in a circle: (a -> b -> a|b -> a -> b)"),
        ("&bottom vz = '1' /", "fluid"),
        ("&terms vx = 'inv_lap(vx)' /", "walls"),
        ("&terms vx = '__import__(1)' /", r"\^"),
        ("&terms vx = '" + "(" * 300 + "1" + ")" * 300 + "' /", "nested"),
        ("&terms wx = '1' /", "the nearest is v"),
    ],
)
def test_a_mistake_is_refused_with_its_place(tmp_path, text, words):
    case = Typed(tmp_path, "chebyshev", text, "HD").set("velocity", nu=0.1).schedule(0.01, 1)
    printed = case.run(ranks=2, status=BAD_INPUT)
    assert len(re.findall(r"parameter.inp:\d+", printed)) == 1
    assert re.search(words, printed)


def test_a_misspelt_group_is_named_with_the_right_one(tmp_path):
    case = Typed(tmp_path, "box", '&term v = "-v" /', solver="HD").set("velocity", nu=0.1)
    assert "did you mean &terms?" in case.schedule(0.01, 1).run("--check")


def test_a_blow_up_names_the_formula(tmp_path):
    text = "&unknowns scalars='c' / &start c='1' / &terms c='-1 + 0.1*log(c)' /"
    assert "c in &terms" in Typed(tmp_path, "box", text).schedule(0.01, 200).run(status=DIVERGED)


def lively(folder, basis, **options):
    text = """
    &let drag = 0.2, wobble = "sin(x - 3*t)" /
    &unknowns scalars = "c", vectors = "u" /
    &start v = "vec(noise(), noise(), noise())*0.1*sin(pi*z)**2", c = "0.1*noise()" /
    &terms v = "-drag*sqrt(1 + dot(v, v))*v + 0.1*u", u = "v - u/(1 + mean(c*c))",
           c = "-dot(v, grad(c)) + 0.02*lap(c) + wobble + 0.1*noise()" /
    &solid distance = "sqrt((x - 3)**2 + (y - 3)**2) - 1", eta = 0.1 /
    """ + ("" if basis == "box" else '&bottom vy = "0.1*t*wobble", dz_c = "t" /')
    case = Typed(folder, basis, text, "HD", **options).set("velocity", nu=0.02, u0=0.0)
    return case.schedule(2e-3, 6, outputs=2).set("wraith", scheme="rk3")


@pytest.mark.parametrize("basis", BASES)
def test_ranks_checkpoints_and_restarts_change_nothing(tmp_path, basis):
    whole, parted, resumed = (lively(tmp_path / name, basis) for name in "abc")
    whole.run()
    parted.set("parameter", step=7).run(ranks=3, threads=2)
    parted.set("status", stat=2).set("parameter", step=13).run(ranks=2)
    resumed.set("parameter", step=6).run("--resume")
    resumed.set("parameter", step=13).run("--resume")
    for name in ("vy", "c", "uz"):
        assert np.array_equal(resumed.read(name, 3), whole.read(name, 3))
        assert distance(parted.read(name, 2), whole.read(name, 2)) < 1e-10
    assert whole.series("scalar_c")[-1, 1] == pytest.approx(
        parted.series("scalar_c")[-1, 1], rel=0.05
    )


def test_an_unknown_joins_a_stored_flow_and_gets_its_files_and_plots(tmp_path):
    case = Typed(tmp_path, "box", "&start vx='sin(y)' /", "HD").set("velocity", nu=0.0, u0=0.0)
    case.schedule(0.01, 5).set("parameter", sstep=5).run()
    case.add("&unknowns scalars='c' / &start c='cos(2*z)' / &terms c='-c' /").set("status", stat=2)
    assert "c.0002.out" in case.set("parameter", step=11).run(status=BAD_INPUT)
    case.run("--set=unknowns.fresh=c")
    assert case.read("c", 3) == pytest.approx(np.exp(-0.05) * np.cos(2 * case.z), abs=1e-5)
    assert np.loadtxt(tmp_path / "sspectrum_c.0003.txt")[:, 1].argmax() == 1
    case.command("plot", "--only", "slice", "series", "--field", "c")
    assert (tmp_path / "plots/c.png").exists()
