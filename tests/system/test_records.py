"""&record against fields that are known everywhere, in the run and afterwards."""

import re
import sys

import netCDF4
import numpy as np
import pytest
import xarray
from harness import BAD_INPUT, BASES, BUILD, DIVERGED, PROGRAMS, Case, Typed, execute, turbulence

sys.path.insert(0, str(BUILD / "share/wraith/python"))
import wraith
from wraith.run import RunError

each_basis = pytest.mark.parametrize("basis", BASES)
ACCURACY = {"box": 1e-11, "continuation": 2e-5, "chebyshev": 1e-10}
SHAPE = "(1 + sin(x)*cos(2*y) + 0.3*cos(2*x - y))*(cos(z) + 0.5*sin(2*z))"


def exact(x, y, z, t=0):
    return t + eval(SHAPE, {"sin": np.sin, "cos": np.cos, "x": x, "y": y, "z": z})


def rising(folder, basis, *records, steps=20, **options):
    """The scalar s is that shape plus t."""
    text = f"&unknowns scalars='s' / &start s='{SHAPE}' / &terms s='1' / &let cube='s**3' /\n"
    text += "\n".join(f"&record {keys} /" for keys in records)
    return Typed(folder, basis, text, **options).set("parameter", dt=0.01, step=steps, cstep=10)


def on_points(record):
    t, z, y, x = xarray.broadcast(record.time, record.z, record.y, record.x)
    return exact(x.values, y.values, z.values, t.values)


@each_basis
@pytest.mark.parametrize(("ranks", "threads"), [(1, 1), (3, 2)])
def test_slices_lines_and_probes(tmp_path, basis, ranks, threads):
    places = {
        "plane": "z=0.123, 1",
        "side": "x=0.7, stride=3",
        "front": "y=-0.4",
        "line": "x=0.1, 5, y=2",
        "row": "y=2.2, z=0",
        "probes": "x=0.1, 3, y=1, 2, 4, z=" + ", ".join(str(z / 20) for z in range(19)),
        "coarse": "stride=4",
        "whole": "",
    }
    records = [f"name='{name}', fields='s', 'cube', 'x*t', {keys}" for name, keys in places.items()]
    paired = "name='paired', fields='grad(s)', paired=T, x=1, 2, 3, y=3, 2, 0.1, z=0.2, 0.4, 0.9"
    case = rising(tmp_path, basis, *records, paired)
    case.run(ranks=ranks, threads=threads)
    for name in places:
        record = case.load(name)
        assert record.time.values == pytest.approx([0, 0.1, 0.2], abs=1e-15)
        assert record.s.values == pytest.approx(on_points(record), abs=ACCURACY[basis]), name
        # A cube has modes that the grid lacks.
        assert record.cube.values == pytest.approx(on_points(record) ** 3, abs=30 * ACCURACY[basis])
        assert np.abs(record.field_3 - record.x * record.time).max() < 1e-14
    assert case.load("coarse").z.values == pytest.approx(case.z[::4, 0, 0])
    assert case.load("side").y.values == pytest.approx(case.y[0, ::3, 0])
    probes = case.load("paired")
    x, y, z = (probes[axis].values for axis in "xyz")
    slope = exact(x, y + 1e-20j, z).imag * 1e20
    assert probes.field_1y.values == pytest.approx(np.tile(slope, (3, 1)), abs=3 * ACCURACY[basis])


@each_basis
def test_averages(tmp_path, basis):
    keys = {axes: f"average='{axes}'" for axes in ("xy", "xyz", "z", "x", "xyt", "t")}
    keys |= {"wall": "average='xt', z=0.3, from=0.05, until=0.16"}
    records = [f"name='{name}', fields='s', 's*s', every=0.05, {own}" for name, own in keys.items()]
    case = rising(tmp_path, basis, *records)
    case.run(ranks=3, threads=2)
    times = np.arange(5) * 0.05
    fields = exact(case.x, case.y, case.z, times[:, None, None, None])
    near = {"abs": 5 * ACCURACY[basis]}
    assert case.load("xy").field_2.values == pytest.approx((fields**2).mean((2, 3)), **near)
    assert case.load("x").s.values == pytest.approx(fields.mean(3), **near)
    assert case.load("t").s.values[-1] == pytest.approx(fields.mean(0), **near)
    assert case.load("xyt").field_2.values[-1] == pytest.approx((fields**2).mean((0, 2, 3)), **near)
    over_z = 0 if basis == "box" else np.sin(1) + (1 - np.cos(2)) / 4
    assert case.load("xyz").s.values == pytest.approx(over_z + times, **near)
    assert case.load("z").s.values[0] == pytest.approx(
        over_z * exact(case.x[0], case.y[0], 0), **near
    )
    wall = case.load("wall")
    assert (wall.samples.values[-1], wall.time.values[-1]) == pytest.approx((3, 0.15))
    assert wall.s.values[-1, 0] == pytest.approx(
        exact(case.x[0], case.y[0], 0.3, 0.1).mean(1), **near
    )


@each_basis
def test_spectra(tmp_path, basis):
    keys = {"all": "", "height": "z=0.4", "along": "along='y', average='z'"}
    records = [f"name='{name}', fields='s', kind='spectrum', {own}" for name, own in keys.items()]
    case = rising(tmp_path, basis, *records)
    case.run(ranks=3)
    # The shape has the mean square 1 at k = 0, 1/4 at (1, 2) and 0.045 at (2, -1).
    profile = exact(0, 0, case.z[:, 0, 0]) / 1.3
    rings = np.array([1, 0, 0.295, 0])
    near = {"abs": 5 * ACCURACY[basis]}
    assert case.load("height").s.values[0, 0, :4] == pytest.approx(
        rings * (exact(0, 0, 0.4) / 1.3) ** 2, **near
    )
    along = case.load("along").s.values[0]
    assert along[:4] / along[0] == pytest.approx([1, 0.045, 0.25, 0], **near)
    spectrum = case.load("all")
    if basis == "box":
        shells = [0, 1 / 2, 1 / 8 + 0.295 / 2, 0.295 / 8, 0, 0]  # sqrt(6) is nearest to 2
        assert spectrum.s.values[0] == pytest.approx(shells, **near)
    else:
        assert spectrum.s.values[0, :, :4] == pytest.approx(np.outer(profile**2, rings), **near)


@each_basis
def test_histograms_and_structure_functions(tmp_path, basis):
    keys = {
        "free": "kind='histogram', bins=7, z=0.5",
        "fixed": "kind='histogram', bins=5, range=0.213, 1.413",  # no value lies on an edge
        "standard": "kind='histogram', average='t'",
        "x": "kind='structure', order=6",
        "y": "kind='structure', along='y', z=0.25, order=3",
    }
    case = rising(
        tmp_path, basis, *(f"name='{name}', fields='s', {own}" for name, own in keys.items())
    )
    case.run(ranks=3, threads=2)
    field = exact(case.x, case.y, case.z)

    free = case.load("free").isel(time=0)
    density, edges = np.histogram(exact(case.x[0], case.y[0], 0.5), 7, density=True)
    assert free.s.values[0] == pytest.approx(density, rel=1e-4)
    assert free.s_bin.values == pytest.approx((edges[1:] + edges[:-1]) / 2, abs=1e-4)
    fixed = case.load("fixed").isel(time=1)
    weights = np.gradient(case.z, axis=0) / np.gradient(case.z, axis=0).sum()
    shares = np.histogram(field + 0.1, 5, (0.213, 1.413), weights=weights)[0]
    assert 0.24 * fixed.s.values == pytest.approx(shares, abs=1e-12 if basis == "box" else 0.01)
    assert 0.24 * fixed.s.sum() + fixed.s_outside == pytest.approx(1)
    standard = case.load("standard").isel(time=-1)
    assert (0.2 * standard.s * standard.s_bin**2).sum() == pytest.approx(1, abs=0.02)

    def moments(values, axis, order):
        cells = range(1, values.shape[axis] // 2 + 1)
        increments = np.array([np.roll(values, -r, axis) - values for r in cells])
        return np.array([(increments**n).mean((2, 3)) for n in range(1, order + 1)]).transpose(
            2, 0, 1
        )

    near = {"abs": 1e3 * ACCURACY[basis], "rel": 100 * ACCURACY[basis]}
    expected = moments(field, 2, 6)
    assert case.load("x").s.values[0] == pytest.approx(
        expected.mean(0) if basis == "box" else expected, **near
    )
    assert case.load("y").s.values[0] == pytest.approx(
        moments(exact(case.x[:1], case.y[:1], 0.25), 1, 3), **near
    )
    assert case.load("y").r.values == pytest.approx(case.y[0, 1:6, 0])


@each_basis
def test_the_pressure_is_there_from_the_first_instant(tmp_path, basis):
    """Between walls: fluid at rest, which the bottom wall starts to push, under a buoyant layer."""
    text = "&record name='p', fields='p', y=0.3 /"
    if basis == "box":
        text += "&start v='vec(sin(x)*cos(z), 0, -cos(x)*sin(z))' /"
    else:
        text += "&terms vz='z' / &bottom vz='t*cos(x)' /"
    case = Typed(tmp_path, basis, text, "HD").set("velocity", nu=0.1, u0=0.0).schedule(0.01, 1)
    case.set("wraith", scheme="rk3").run(ranks=2)
    x, z = case.x[:, :1], case.z[:, :1]
    walled = z**2 / 2 - 1 / 6 + np.cos(x) * np.cosh(z - 1) / np.sinh(1)
    expected = (np.cos(2 * x) + np.cos(2 * z)) / 4 if basis == "box" else walled
    assert case.load("p").p.values[0] == pytest.approx(expected, abs=ACCURACY[basis])


def test_a_long_sum_of_derivatives_of_any_order(tmp_path):
    terms = "dx(s) + 2*dy(s) + 3*dz(s) + dx(dy(dz(s))) + dz(dz(dz(dz(dz(s))))) + dx(dz(s)) + s"
    text = f"""&unknowns scalars = 's' / &start s = 'sin(x + 3*y + 2*z)' /
    &record name='sum', fields='{terms}' /"""
    case = Typed(tmp_path, "box", text, size=(16, 16, 16)).schedule(1e-3, 1)
    case.run(ranks=3)
    (found,) = case.load("sum").isel(time=0).filter_by_attrs(long_name=terms).values()
    phase = case.x + 3 * case.y + 2 * case.z
    assert found.values == pytest.approx(39 * np.cos(phase) - np.sin(phase), abs=1e-10)


def test_the_two_dimensional_code_has_x_and_y(tmp_path):
    case = Case(tmp_path, "HD", (12, 12, 1)).set("velocity", nu=0.0, u0=0.0).schedule(1e-3, 1)
    case.flags[1] = "ghost2d"
    case.set("start", ps="sin(x + 2*y)").set("record", name="line", fields="dy(ps)", y=0.3).run(
        ranks=2
    )
    line = xarray.load_dataset(case.out / "line.nc").field_1
    assert line.dims == ("time", "y", "x")
    assert line.values[0, 0] == pytest.approx(2 * np.cos(line.x.values + 0.6))


def turbulent(folder, **keys):
    case = turbulence(folder, "HD", (8, 8, 8)).schedule(0.01, 10, outputs=2).set("wraith", **keys)
    case.flags += ["--record", "name='probe', fields='vx', 'p', x=1, y=2, every=0.033"]
    case.flags += ["--record", "name='mean', fields='vx*vy', average='xt', every=0.02"]
    return case


def load(case, name):
    return xarray.load_dataset(case.out / f"{name}.nc")


def test_a_controlled_step_lands_on_the_times_and_a_fixed_one_takes_the_nearest(tmp_path):
    controlled, fixed = turbulent(tmp_path / "a", scheme="rk3"), turbulent(tmp_path / "b", cfl=0)
    plain = turbulence(tmp_path / "c", "HD", (8, 8, 8)).schedule(0.01, 10, outputs=2)
    for case in (controlled, fixed, plain):
        case.run()
    times = np.arange(7) * 0.033
    assert load(controlled, "probe").time.values == pytest.approx(times, abs=1e-15)
    assert load(fixed, "probe").time.values == pytest.approx([0, 0.03, 0.07, 0.1, 0.13, 0.16, 0.2])
    assert np.array_equal(fixed.read("vx", 3), plain.read("vx", 3))


def assert_same_records(case, expected, **closeness):
    compare = xarray.testing.assert_allclose if closeness else xarray.testing.assert_equal
    compare(load(case, "probe"), load(expected, "probe"), **closeness)
    compare(load(case, "mean").isel(time=-1), load(expected, "mean").isel(time=-1), **closeness)


def test_a_kill_at_any_write_changes_no_record(tmp_path):
    killer = tmp_path / "kill_at_write.so"
    execute(
        ["cc", "-shared", "-fPIC", PROGRAMS / "kill_at_write.c", "-o", killer, "-ldl"], tmp_path
    )
    whole, killed = (turbulent(tmp_path / name, scheme="rk3", checkpoint=5) for name in "ab")
    whole.run("--resume")
    for write in (6, *range(1, 8)):
        killed.run(
            "--resume",
            env={"LD_PRELOAD": str(killer), "KILL_AT": str(write), "KILL_FILE": "probe.nc"},
            status=-9,
        )
        found = load(killed, "probe")
        assert found.equals(load(whole, "probe").isel(time=slice(found.sizes["time"])))
    with netCDF4.Dataset(killed.out / "probe.nc"):
        killed.run("--resume")
    assert_same_records(killed, whole)
    assert not list(killed.out.glob("*superseded*"))


def test_a_restart_goes_on_with_one_past_and_loses_nothing(tmp_path):
    whole, again = turbulent(tmp_path / "a", cfl=0), turbulent(tmp_path / "b", cfl=0)
    whole.run()
    again.run(ranks=2)
    assert "old future" in again.set("status", stat=2).run(ranks=3)
    assert_same_records(again, whole, atol=1e-12)
    assert load(again, "probe.superseded-1").sizes["time"] == 7

    printed = again.set("status", stat=3).set("velocity", nu=0.02).set("parameter", step=31).run()
    assert "mean.nc is of another record or another flow" in printed
    assert (load(again, "probe").sizes["time"], load(again, "mean").samples[-1]) == (10, 6)
    assert "probe.nc is of an earlier run" in again.set("status", stat=0).run()


@pytest.mark.parametrize(
    ("keys", "cure"),
    [
        ("name='../up', fields='s'", "only letters"),
        ("name='Statistics', fields='s'", "another output"),
        ("name='first', fields='s'", "has that name"),
        ("fields='s'", "needs a name"),
        ("name='a'", "needs fields"),
        ("name='a', fields='cubes'", "the nearest is cube"),
        ("name='a', fields='s', evry=1", "nearest known key is every"),
        ("name='a', fields='s', z=1.1", "outside the walls"),
        ("name='a', fields='s', average='q'", "x, y, z and t"),
        ("name='a', fields='s', bins=4", "only a histogram"),
        ("name='a', fields='s', average='xyz', stride=2", "no points"),
        ("name='a', fields='s', kind='spectrum', x=1", "whole planes"),
        ("name='a', fields='s', kind='structure', along='z'", "periodic axis"),
        ("name='a', fields='s', paired=T, x=1, 2, y=1, z=1", "one length"),
        ("name='a', fields='s', from=2, until=1", "before its first"),
    ],
)
def test_mistakes_are_refused(tmp_path, keys, cure):
    printed = rising(tmp_path, "chebyshev", "name='first', fields='s'", keys).run(status=BAD_INPUT)
    assert cure in printed
    assert re.search(r"parameter.inp:\d+", printed)


def test_a_value_that_is_not_finite_names_its_formula_and_the_run_goes_on(tmp_path):
    case = rising(tmp_path, "box", "name='a', fields='log(s)', z=3")
    assert case.run(ranks=2).count("(log(s)) that are not finite") == 1
    assert case.load("a").sizes["time"] == 3


def test_fields_that_have_blown_up_are_not_recorded(tmp_path):
    case = Typed(tmp_path, "box", "&record name='a', fields='s', z=1, every=0 /").schedule(1.0, 50)
    case.set("unknowns", scalars="s").set("start", s="2 + sin(x)").set("terms", s="s*s")
    case.set("wraith", cfl=0).run(ranks=2, status=DIVERGED)
    recorded = case.load("a").s
    assert len(recorded) > 1 and np.isfinite(recorded).all()


def test_the_estimate_of_the_disk(tmp_path):
    case = rising(tmp_path, "box", "name='a', fields='grad(s)', every=0.01", size=(48, 48, 48))
    printed = case.set("parameter", tstep=2).run("--check")
    case.run()
    filled = sum(path.stat().st_size for path in case.out.iterdir()) / 1e6
    assert float(re.search(r"fill about ([\d.]+) MB", printed)[1]) == pytest.approx(
        filled, rel=0.02
    )


@each_basis
def test_stored_fields_give_what_the_run_recorded(tmp_path, basis):
    keys = ["name='a', fields='cube', z=0.3", "name='b', fields='s', average='xt'"]
    case = rising(tmp_path, basis, *keys, steps=21).set("parameter", tstep=10)
    case.run("--set", "terms.s=2")
    case.command("record", ranks=3)
    for name in "ab":
        xarray.testing.assert_allclose(
            case.load(f"records/{name}").isel(time=-1), case.load(name).isel(time=-1), atol=1e-9
        )
    assert "--force" in case.command("record", status=BAD_INPUT)

    fields = wraith.open_run(tmp_path)
    assert set(fields.wraith.records) == {"a", "b"}
    ends = fields.isel(time=[0, 2]).wraith.record("w", let={"w": "s - 2*t"}, x=[0.5, 1], z=0.2)
    assert ends.w.values == pytest.approx(
        on_points(ends.assign_coords(time=[0, 0])), abs=ACCURACY[basis]
    )
    slopes = fields.isel(time=-1).wraith.evaluate("grad(s)").sel(component="x")
    assert slopes.values[0] == pytest.approx(
        exact(case.x + 1e-20j, case.y, case.z).imag * 1e20, abs=3 * ACCURACY[basis]
    )
    with pytest.raises(RunError, match="the nearest is cube"):
        fields.wraith.evaluate("cubes")


@pytest.mark.parametrize("cz", [0, 25])
def test_fields_that_upstream_has_left(tmp_path, cz):
    case = (
        Case(tmp_path, "HD", (8, 8, 64 if cz else 8), cz=cz)
        .set("velocity", nu=0.1)
        .schedule(0.1, 5)
    )
    del case.groups["grid"], case.groups["pdes"]
    case.set("status", **({"tdir": "."} if cz else {}))
    for name in ("vx", "vy", "vz", "pr")[: 4 if cz else 3]:
        (np.sin(case.y) * np.sin(case.z) * (name == "vx")).tofile(case.path(name, 3))
    for axis, points in zip("xyz", (case.x[0, 0], case.y[0, :, 0], case.z[:, 0, 0]), strict=True):
        np.savetxt(tmp_path / f"{axis}.txt", points)
    found = wraith.open_run(tmp_path).wraith.record("dy(vx)", y=1, z=0.5, average="x")
    assert (found.time.item(), found.field_1.item()) == pytest.approx((1, np.cos(1) * np.sin(0.5)))
