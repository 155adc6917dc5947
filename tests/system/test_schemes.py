"""Wraith's own schemes: their order, their exact terms, the frame and dealiasing."""

import netCDF4
import numpy as np
import pytest
from harness import BAD_INPUT, Case, convection, distance, order, turbulence
from test_step_control import remaining_energy, waves

SCHEMES = ["rk3", "rk4"]


def observed_order(folder, solver, group, **keys):
    results = []
    for steps in (8, 16, 32):
        case = turbulence(folder / str(steps), solver).set("wraith", cfl=0).set(group, **keys)
        case.schedule(0.2 / steps, steps).run()
        results.append(case.read("vx", 2))
    return order(distance(*results[:2]), distance(*results[1:]))


@pytest.mark.parametrize("stages", [3, 4])
def test_the_order_holds_for_a_forced_nonlinear_flow(tmp_path, stages):
    found = observed_order(tmp_path, "MHD", "wraith", scheme=f"rk{stages}")
    assert found == pytest.approx(stages, abs=0.15)


@pytest.mark.parametrize("stages", [2, 3, 4])
def test_gexrk_has_the_order_that_it_names(tmp_path, stages):
    found = observed_order(tmp_path, "HD", "stepper", sname="GEXRK", norder=stages)
    assert found == pytest.approx(stages, abs=0.15)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("dt", [1e-9, 0.3, 1e4])
def test_decay_and_a_steady_force_are_exact_at_any_dt(tmp_path, scheme, dt):
    case = Case(tmp_path, "PHD", (12, 12, 12)).set("wraith", scheme=scheme, cfl=0)
    case.set("velocity", nu=0.1, hek=2, f0=1e-30, kdn=2, kup=2).set("forcing", forces="abc_fv")
    case.set("scalar", kappa=0.3, hkappa=0.5)
    box_noise = np.random.default_rng(1).normal(size=case.shape)
    modes = np.meshgrid(*(np.fft.fftfreq(12, 1 / 12),) * 3, indexing="ij")
    square = sum(m**2 for m in modes)
    spectrum = np.fft.fftn(box_noise) * ((square > 0) & (square < 16))
    case.evolve(dt, 3, th=np.fft.ifftn(spectrum).real)
    exact = np.fft.ifftn(spectrum * np.exp(-3 * dt * (0.3 * square + 0.5 / np.maximum(square, 1))))
    assert np.abs(case.read("th", 2) - exact.real).max() < 1e-13
    speed = np.sqrt(case.series("balance")[-1, 1])
    assert speed * 1e30 == pytest.approx(-np.expm1(-1.6 * 3 * dt) / 1.6, rel=1e-12)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("kind", ["inertial", "gravity", "alfven"])
def test_fast_waves_neither_grow_nor_fade(tmp_path, kind, scheme):
    case = waves(tmp_path, kind, nu=0).set("wraith", scheme=scheme)
    case.run()
    assert remaining_energy(case) == pytest.approx(1, abs=3e-3)


def stirred(folder, solver="BOUSS", size=(24, 12, 64), **keys):
    """Noise on a mean flow along x and y, with a force that varies in x."""
    case = convection(folder, size, solver).set("magfield", mu=1e-2, a0=1e-2, mkdn=2, mkup=5)
    case.set("velocity", f0=0).set("magbound", bbczsta="conducting", bbczend="vacuum")
    if "MHD" in solver:  # whose walls must be at rest
        case.set("velbound", vbczsta="freeslip", vbczend="freeslip")
        profile = 1 - np.cos(np.pi * case.z)
    else:
        case.set("velbound", vxzend=2.0, vyzsta=0.5, vyzend=0.5)
        profile = 2 * case.z
    case.run("--set", "parameter.step=1")
    fields = {path.name[:2]: case.read(path.name[:2], 1) for path in case.out.glob("*.out")}
    case.write(1, **fields | {"vx": fields["vx"] + profile, "vy": fields["vy"] + 0.5})
    (case.folder / "initialfv.f90").write_text(
        """do k = ksta, kend; do i = 1, nx
          R1(i, :, k) = cos(2*x(i))*sin(pi*z(k))**2
        end do; end do
        call fftp3d_real_to_complex(planfc, R1, fy, MPI_COMM_WORLD)"""
    )
    case.flags += ["--user", "."]
    return case.set("status", stat=1).set("wraith", cfl=0, **keys).schedule(1e-3, 100)


@pytest.mark.parametrize(("scheme", "solver"), [("rk3", "BOUSS"), ("rk4", "MHDBOUSS")])
def test_a_moving_frame_gives_the_answer_of_a_fixed_one(tmp_path, scheme, solver):
    moving, fixed = (
        stirred(tmp_path / str(frame), solver, scheme=scheme, frame=frame, stats_step=20)
        for frame in (True, False)
    )
    assert "moving frame" in moving.run(ranks=3)
    assert "moving frame" not in fixed.run()
    for name in ("vx", "vy", "vz", "th", *(["ax", "az"] if "MHD" in solver else [])):
        assert 0 < distance(moving.read(name, 2), fixed.read(name, 2)) < 1e-5, name
    assert distance(moving.read("pr", 2), fixed.read("pr", 2)) < 1e-2
    with netCDF4.Dataset(moving.out / "statistics.nc") as statistics:
        assert float(statistics["vx_mean"][-1]) == pytest.approx(2, abs=0.1)


def test_the_rotational_form_keeps_the_flow_and_the_meaning_of_pr(tmp_path):
    own, usual = stirred(tmp_path / "own", scheme="rk3"), stirred(tmp_path / "usual")
    own.run()
    usual.run("--ord", 3)
    assert distance(own.read("vz", 2), usual.read("vz", 2)) < 1e-3
    found, expected = (case.read("pr", 2) - case.read("pr", 2).mean() for case in (own, usual))
    assert distance(found, expected) < 0.02


def test_dealiasing_drops_a_third_and_its_pruning_cannot_be_seen(tmp_path):
    pruned, whole = (
        stirred(tmp_path / str(prune), size=(12, 12, 64), scheme="rk3", dealias=True, prune=prune)
        for prune in (True, False)
    )
    pruned.run(ranks=3)
    whole.run()
    pruned.command("compare", ".", whole.folder, "--tolerance", 1e-10)
    power = np.abs(np.fft.fft2(pruned.read("vy", 2))).max(axis=0)
    assert power[:4, :4].min() > 1e-9
    assert max(power[5:8].max(), power[:, 5:8].max()) < 1e-12


def test_dealiasing_leaves_a_resolved_flow_as_it_is(tmp_path):
    dealiased, plain = (
        stirred(tmp_path / str(dealias), size=(48, 24, 64), scheme="rk3", dealias=dealias)
        for dealias in (True, False)
    )
    dealiased.run()
    plain.run()
    assert distance(dealiased.read("vz", 2), plain.read("vz", 2)) < 1e-6


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("kind", ["walls", "dealiased", "periodic"])
def test_a_resumed_run_repeats_every_bit(tmp_path, scheme, kind):
    def make(name):
        if kind == "periodic":
            case = turbulence(tmp_path / name)
        else:
            case = convection(tmp_path / name).set("wraith", dealias=kind == "dealiased")
            case.set("velocity", f0=1.0)
        return case.set("wraith", scheme=scheme).schedule(0.02, 20, outputs=4)

    unbroken, split = make("unbroken"), make("split")
    unbroken.run()
    for last in (20, 60, 81):
        split.run("--resume", "--set", f"parameter.step={last}")
    assert np.array_equal(split.read("vz", 5), unbroken.read("vz", 5))


def coarse_channel(folder):
    case = Case(folder, "HD", (24, 24, 96), cz=25, box=(0.375, 0.1875, 1))
    case.set("velocity", nu=1.75e-4).set("initial_conditions", iclist="poiseuille_v;cbnoise_v")
    case.set("poiseuille_v", f0=2.1e-3).set("wraith", flowrate=1.0)
    case.set("cbnoise_v", u0=0.015, kdn=2, kup=12, nmin=1, nmax=3, rphase=True)
    return case.schedule(0.01, 500, outputs=6)


def test_a_coarse_channel_survives_its_transition_and_is_told_to_refine(tmp_path):
    case = coarse_channel(tmp_path).set("wraith", scheme="rk3")
    closing = case.run().splitlines()[-1]
    assert "under-resolved" in closing
    assert "refine in" in closing
    assert 2 * 12 < case.series("balance")[-1, 2] < 200  # the laminar value is 12


@pytest.mark.parametrize("axis", "xyz")
def test_the_closing_line_names_the_direction_to_refine(tmp_path, axis):
    case = Case(tmp_path, "PHD", (24, 24, 24)).set("velocity", nu=1e-3).set("scalar", kappa=1e-3)
    smooth = np.cos(case.x + case.y + case.z)
    assert "was well resolved" in case.evolve(0.01, 2, th=smooth)
    rough = smooth + 0.1 * np.cos(7 * getattr(case, axis))
    assert case.evolve(0.01, 2, th=rough).endswith(f"refine in {axis}\n")


def test_a_run_that_would_gain_from_a_scheme_is_told_once(tmp_path):
    case = turbulence(tmp_path, "HD").schedule(1e-3, 100)
    assert case.run().count('scheme = "rk3" in &wraith would') == 1
    assert "would reach" not in case.schedule(0.03, 10).set("parameter", cstep=1).run()


def test_keys_that_cannot_act_are_refused(tmp_path):
    case = turbulence(tmp_path).set("wraith", scheme="rk3", frame=True)
    assert "a moving frame needs walls" in case.run(status=BAD_INPUT)
    assert "rk3" in case.set("wraith", scheme="rk5", frame=False).run(status=BAD_INPUT)


def test_a_plume_and_its_diffusion_limit_the_step_together(tmp_path):
    """Here each alone would allow a step of 0.01."""
    case = Case(tmp_path, "HD", (8, 1, 128), cz=25).set("wraith", scheme="rk3")
    speed, nu = 0.82 / 102 / 0.01, 0.8 * 2.51 / (102 * np.pi) ** 2 / 0.01
    case.set("velocity", nu=nu).write(
        1,
        vx=-speed * np.pi * np.sin(2 * np.pi * case.z) * np.sin(case.x),
        vz=speed * np.sin(np.pi * case.z) ** 2 * np.cos(case.x),
    )
    printed = case.set("status", stat=1).schedule(0.0095, 1).run()
    assert float(printed.split("t = ")[2].split()[0]) == pytest.approx(0.0095 / 2)
