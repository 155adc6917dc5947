"""Every routine of GHOST's interface, on random band-limited fields."""

import numpy as np
import pytest
from bridge_checks import Results, compile_routines, mean_dot
from harness import Case

N = 12
KZ, KY, KX = np.meshgrid(*[np.fft.fftfreq(N, 1 / N)] * 3, indexing="ij")
SHELL = (np.sqrt(KX**2 + KY**2 + KZ**2) + 0.501).astype(int) - 1
PARALLEL, PERPENDICULAR = np.abs(KZ).astype(int), np.hypot(KX, KY).astype(int)


@pytest.fixture(scope="module", params=[("double", 3, 1e-12), ("single", 1, 2e-5)], ids=str)
def results(request, tmp_path_factory):
    precision, ranks, tolerance = request.param
    case = Case(tmp_path_factory.mktemp("run"), "MHD", (N, N, N), precision=precision)
    flags = [*case.flags, "--nx", N, "--ny", N, "--nz", N]
    program = compile_routines(case.folder, "ghost_routines.f90", *flags)
    noise = np.random.default_rng(4).normal(size=(7, N, N, N))
    band = (SHELL >= 0) & (SHELL < 2)
    fields = np.array([np.fft.ifftn(band * np.fft.fftn(f)).real for f in noise])
    return Results(case, program, ranks, tolerance, fields[:3], fields[3:6], fields[6])


def modes(f):
    return np.fft.fftn(f, axes=(-3, -2, -1)) / N**3


def binned(p, q, bins):
    density = (modes(p) * modes(q).conj()).real.reshape(-1, N, N, N).sum(axis=0)
    return np.bincount(bins[bins >= 0], density[bins >= 0])[: N // 2 + 1]


def projected(v):
    k = np.array([KX, KY, KZ])
    along = np.sum(k * modes(v), axis=0) / np.maximum(np.sum(k**2, axis=0), 1)
    return v - np.fft.ifftn(k * along * N**3, axes=(1, 2, 3)).real


def test_operators(results):
    v, a = results.v, results.a
    results.check_operators(advection_sign=-1)
    results.check_field("projections", [projected(v)[0], -projected(v)[1], projected(a - v)[2]])
    results.check_field("strain", (results.slope(v[0], 2) + results.slope(v[2], 0)) / 2)
    results.check_field("phaseshift", -results.th)
    results.check_field("io_readc", results.th)


def test_means_and_random_numbers(results):
    v, a, th = results.v, results.a, results.th
    results.check_means(results.laplacian(v), results.gradient(th))
    assert results.shown["variances_cross"][2] == results.near(-mean_dot(results.laplacian(v), a))
    results.check_row("divergence", *(np.mean(results.divergence(f) ** 2) for f in (v, a)))
    results.check_random_numbers()


def test_profiles(results):
    v, th, series = results.v, results.th, results.case.series
    flux = np.mean(v[2] * th, axis=(1, 2))
    assert results.shown["havgcomp"] == results.near(np.mean(v[2] ** 2, axis=(1, 2)))
    assert series("flux.0002")[:, 1] == results.near(flux)
    found = [series(f"tbouss{kind}")[0, 11] for kind in ("avg", "max", "min")]
    assert found == results.near([flux.mean(), flux.max(), flux.min()])
    assert series("profilex.0002")[:, 3] == results.near(np.mean(v[0] * th, axis=(0, 1)))
    assert series("profilez.0002")[:, 3] == results.near(np.mean(v[0] * th, axis=(1, 2)))


def test_spectra(results):
    v, a, th = results.v, results.a, results.th
    w, b = results.curl(v), results.curl(a)
    vorticity = np.sum(w * results.gradient(th), axis=0)
    families = {
        ("kspectrum", "kspecpara", "kspecperp"): (v / 2, v),
        ("khelicity", "khelipara", "kheliperp"): (v, w),
        ("ktransfer", "ktranpara", "ktranperp"): (v, a),
        ("hktransfer", "hktranpara", "hktranperp"): (w, a),
        ("sspectrum", "sspecpara", "sspecperp"): (th, th),
        ("s2transfer", "stranpara", "stranperp"): (th, v[0]),
        ("mspectrum",): (b / 2, b),
        ("mhelicity",): (a, b),
        ("mtransfer",): (-results.laplacian(v), a),
        ("cspectrum",): (v, b),
        ("pspectrum", "pvspectrum"): (th, th),
    }
    for names, pair in families.items():
        for name, bins in zip(names, (SHELL, PARALLEL, PERPENDICULAR), strict=False):
            expected = binned(*((vorticity,) * 2 if name == "pvspectrum" else pair), bins)
            assert results.case.series(f"{name}.0002")[:, 1] == results.near(expected), name
    along_x = binned(v[1] / 2, v[1], np.abs(KX).astype(int))
    assert results.case.series("kspec1dyx.0002")[:, 1] == results.near(along_x)
    for name, pair in {"kspec2D": (v, v), "kheli2D": (v, w), "sspec2D": (th, th)}.items():
        table = np.frombuffer(results.case.path(name, 2).read_bytes()[4:-4], results.case.real)
        assert table.reshape(7, 7).sum(axis=1) == results.near(binned(*pair, PARALLEL)), name


def test_sums_over_bins(results):
    v, th, shown = results.v, results.th, results.shown
    flat = np.broadcast_to(th.mean(axis=0), th.shape)
    helicity = binned(v, results.curl(v), SHELL)
    assert shown["spectrumc"] == results.near([*binned(v, v, SHELL), *helicity])
    assert shown["spectrscc"] == results.near([*binned(th, th, SHELL)] * 2)
    perpendicular = [*binned(th, th, PERPENDICULAR), *binned(flat, flat, PERPENDICULAR)]
    assert shown["specscpec"] == results.near(perpendicular)
    assert shown["crosspecc"] == results.near(binned(v, results.curl(results.a), SHELL))
