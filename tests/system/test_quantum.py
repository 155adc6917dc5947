"""The Gross-Pitaevskii and the Ginzburg-Landau equation."""

import re

import numpy as np
import pytest
from harness import BAD_INPUT, Case, distance, order

SPEED, LENGTH = 1.0, 0.4


def condensate(folder, solver="GPE", size=(16, 12, 8), length=LENGTH, **keys):
    return Case(folder, solver, size).set(
        "wavefunction", cspeed=SPEED, **{"lambda": length}, **keys
    )


def wavefunction(case, number):
    return case.read("phi_re", number) + 1j * case.read("phi_im", number)


def evolve(case, dt, steps, z, **options):
    return case.evolve(dt, steps, phi_re=z.real, phi_im=z.imag, **options)


@pytest.mark.parametrize("k", [1, 4])
@pytest.mark.parametrize("keys", [{}, {"scheme": "rk4", "cfl": 0}], ids=["upstream", "rk4"])
def test_small_waves_obey_bogoliubovs_relation(tmp_path, k, keys):
    case = condensate(tmp_path, rho0=4.0).set("wraith", **keys)
    wave = 1e-7 * np.cos(k * case.x)
    evolve(case, 0.005, 200, 2 + wave + 0j, flags=["--ord", 4], ranks=3)
    frequency = SPEED * k * np.sqrt(1 + (LENGTH * k) ** 2 / 2)
    assert distance(case.read("phi_re", 2) - 2, wave * np.cos(frequency)) < 1e-5


@pytest.mark.parametrize("dt", [0.01, 7.0])
def test_a_scheme_takes_dispersion_and_hyperviscosity_exactly(tmp_path, dt):
    """At the density rho0 a plane wave feels no other term."""
    case = condensate(tmp_path, nuz=1e-20, hez=2).set("wraith", scheme="rk3", cfl=0)
    z = np.exp(1j * (3 * case.x - 2 * case.y))
    evolve(case, dt, 1, z)
    turned = z * np.exp(-13j * dt * SPEED * LENGTH / np.sqrt(2))
    assert distance(wavefunction(case, 2), turned) < 1e-11
    evolve(case.set("wavefunction", nuz=1.0), 1e-6, 1, z)
    assert np.abs(wavefunction(case, 2)).mean() == pytest.approx(np.exp(-169e-6), rel=1e-9)


@pytest.mark.parametrize(("solver", "stages"), [("GPE", 2), ("GPE", 4), ("RGPE", 4)])
def test_mass_and_energy_are_kept_better_as_dt_falls(tmp_path, solver, stages):
    """Over a short time the drifts of orders 4 and 5 cancel, so four stages take a longer one."""
    time, counts = (0.2, (80, 160)) if stages == 2 else (2, (200, 400))
    drifts = []
    for steps in counts:
        case = condensate(tmp_path / str(steps), solver, (16, 16, 16), v0=0.1)
        case.set("rotation", omegaz=0.2).set("initial_conditions", iclist="abc_z")
        case.schedule(time / steps, steps).run("--ord", stages)
        _, mass, gradient, potential, _ = case.series("balance").T
        energy = gradient + potential
        if solver == "RGPE":
            energy += case.series("trenergy")[:, 1] - case.series("rotenergy")[:, 1]
        drifts.append([np.ptp(mass), np.ptp(energy)])
    assert order(*np.array(drifts)).min() > stages - 0.2


@pytest.mark.parametrize(
    "keys", [{"scheme": "rk3"}, {"scheme": "rk4"}, {"cfl": 0.5}], ids=["rk3", "rk4", "upstream"]
)
def test_adapted_steps_keep_the_energy_of_short_sound_waves(tmp_path, keys):
    """They hold all of the energy, but next to nothing of |z|^2."""
    case = condensate(tmp_path, size=(32, 8, 8)).set("wraith", **keys)
    start = 1 + 1e-4 * np.cos(10 * case.x) + 0j
    evolve(case, 0.1, 20, start, flags=[] if "scheme" in keys else ["--ord", 4])

    def energy(z):
        ripple = np.mean(np.abs(z - z.mean()) ** 2)
        return (10 * LENGTH) ** 2 * ripple + np.var(np.abs(z) ** 2) / 2

    assert energy(wavefunction(case, 2)) / energy(start) == pytest.approx(1, rel=3e-3)


def test_a_vortex_ring_moves_at_the_speed_of_roberts_and_grant(tmp_path):
    length, radius = 0.15, 1.0
    case = condensate(tmp_path, size=(48, 48, 48), length=length).set("status", outs=1)
    case.set("initial_conditions", iclist="ring_z").set("ring_z", r0=radius)
    case.set("wraith", scheme="rk4").schedule(0.1, 10, outputs=4).set("parameter", cstep=0).run()

    def height(number):
        cores = np.maximum(0, 0.4 - case.read("rho", number)) ** 2
        return np.angle(np.sum(cores * np.exp(1j * case.z)))

    speed = np.polyfit([1, 2, 3, 4], np.unwrap([height(n) for n in (2, 3, 4, 5)]), 1)[0]
    alpha = SPEED * length / np.sqrt(2)
    assert speed == pytest.approx(alpha / radius * (np.log(8 * radius / length) - 0.615), rel=0.08)


def test_a_relaxed_state_starts_a_gpe_run(tmp_path):
    case = condensate(tmp_path, "ARGL", (16, 16, 16)).set("initial_conditions", iclist="abc_z")
    case.schedule(0.05, 40).run()
    relaxed = case.series("balance")[-1]
    case.set("pdes", solver="GPE").set("status", stat=2).set("initial_conditions", iclist="read_z")
    case.schedule(1e-3, 40, outputs=2).run("--ord", 4)
    assert case.series("balance")[-1, 1] == pytest.approx(relaxed[1], rel=1e-10)
    assert distance(wavefunction(case, 3), wavefunction(case, 2)) > 1e-3


def test_newtons_method_finds_what_a_long_relaxation_does(tmp_path):
    def relax(name, steps, **keys):
        case = condensate(tmp_path / name, "ARGL", **keys).set("status", outs=1)
        case.set("initial_conditions", iclist="uniform_z;tg_v").set("tg_v", u0=0.2)
        return case, case.schedule(0.2, steps).run(ranks=3)

    slow, _ = relax("slow", 400)
    keys = {"iter_max_newt": 8, "iter_max_bicg": 50, "tol_newt": 1e-12, "tolbicg_rel": 1e-6}
    fast, summary = relax("fast", 1, dt_newt=1.0, **keys)
    assert len(re.findall("has the residual", summary)) <= 5
    assert "warning" not in summary
    assert distance(fast.read("rho", 2), slow.read("rho", 2)) > 1e-3
    assert distance(np.fromfile(fast.out / "rho.NWT.out"), slow.read("rho", 2).ravel()) < 1e-9


@pytest.mark.parametrize("fft", ["fftw", "stockham"])
def test_a_long_relaxation_amplifies_no_round_off(tmp_path, fft):
    case = condensate(tmp_path, "ARGL").set("status", outs=1).set("tg_v", u0=0.2)
    case.set("initial_conditions", iclist="uniform_z;tg_v").schedule(0.2, 400)
    case.run(env={"WRAITH_FFT": fft})
    assert case.series("balance")[-1, 1] == pytest.approx(case.read("rho", 2).mean(), rel=1e-12)


def test_a_thermal_bath_is_drawn_afresh_and_the_mass_is_held(tmp_path):
    def bath(name):
        case = condensate(tmp_path / name, "ARGL", kttherm=1e-2, rho0=2.0)
        case.set("initial_conditions", iclist="uniform_z").set("forcing", forces="thermal_fq")
        return case.schedule(0.01, 20).set("parameter", rand=1, cort=0.01)

    whole, split, frozen = bath("whole"), bath("split"), bath("frozen").set("parameter", rand=0)
    whole.run()
    frozen.run()
    split.run("--resume", "--set", "parameter.step=7", ranks=3)
    split.run("--resume")
    assert whole.series("balance")[-1, 1] == pytest.approx(2, rel=1e-12)
    assert distance(wavefunction(split, 2), wavefunction(whole, 2)) < 1e-12
    assert 0 < 2 * whole.read("phi_im", 2).std() < frozen.read("phi_im", 2).std()


def test_a_trap_from_a_fragment_keeps_all_its_modes(tmp_path):
    def trapped(name, prune):
        case = condensate(tmp_path / name, "RGPE").set("wraith", prune=prune)
        (case.folder / "potentialq.f90").write_text("Vtrap = 0\nVtrap(2, :, :) = nx*ny*nz/beta\n")
        case.schedule(0.01, 10).set("parameter", sstep=5).set("status", trans=1)
        case.run("--user", ".", "--resume", "--set", "parameter.step=4")
        case.run("--user", ".", "--resume", ranks=3)
        return case

    pruned, whole = trapped("pruned", True), trapped("whole", False)
    pruned.command("compare", ".", whole.folder, "--tolerance", 1e-12)
    assert pruned.series("trenergy")[0, 1] == pytest.approx(np.sqrt(2) * SPEED * LENGTH / 16)


@pytest.mark.parametrize("start", ["tg_z", "trefoil_z", "tworings_z", "gaussian_z", "trap_z"])
def test_the_newest_format_relaxes_and_restarts_with_its_velocity(tmp_path, start):
    def relax(name):
        case = Case(tmp_path / name, "GL", (16, 16, 16)).schedule(0.01, 5, outputs=2)
        case.set("gl", cspeed=0.5, v0=0.2, dorot=True, omegaz=0.1, **{"lambda": 0.4})
        case.set("forcing", forces="null_fq,constant_fq;cyltrap_vq,constant_vq")
        return case.set("initial_conditions", iclist=start)

    whole, split = relax("whole"), relax("split")
    whole.run()
    split.run("--set", "parameter.step=6", ranks=3)
    split.set("status", stat=2).set("initial_conditions", iclist=f"read_z;{start}").run()
    assert distance(split.read("zre", 3), whole.read("zre", 3)) < 1e-12
    assert distance(whole.read("zre", 3), whole.read("zre", 1)) > 1e-3


@pytest.mark.parametrize(("solver", "stages"), [("GPE", 1), ("GPE", 3), ("ARGL", 2)])
def test_an_order_that_is_no_scheme_is_refused(tmp_path, solver, stages):
    case = condensate(tmp_path, solver).schedule(0.01, 1)
    assert "so it must be" in case.run("--ord", stages, status=BAD_INPUT)


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_fragment_combines_a_vortex_state_with_a_thermal_one(tmp_path, ranks):
    case = condensate(tmp_path).schedule(0.01, 1)
    (case.folder / "initialz.f90").write_text(
        "call combine(R1, R2, idir, '0007', planio)\n"
        "call io_write(1, odir, 'product_re', '0007', planio, R1)\n"
        "call io_write(1, odir, 'product_im', '0007', planio, R2)\n"
        "if (myrank == 0) zre(1, 1, 1) = nx*ny*nz\n"
    )
    a, b, c, d = np.random.default_rng(7).normal(size=(4, *case.shape))
    case.write(7, argl_re=a, argl_im=b, sgle_re=c)
    refusal = case.run("--user", ".", ranks=ranks, status=BAD_INPUT)
    assert "sgle_im.0007.out" in refusal

    case.write(7, sgle_im=d)
    case.run("--user", ".", ranks=ranks)
    product = case.read("product_re", 7) + 1j * case.read("product_im", 7)
    assert distance(product, (a + 1j * b) * (c + 1j * d)) < 1e-14
