"""wraith.Simulation, on any number of ranks. tests/system/test_python.py starts them."""

import os
import signal

import numpy as np
import pytest

import wraith

BOX = """
&grid nx = 12, ny = 8, nz = 16 /
&pdes solver = "HD" /
&status odir = "out" /
&parameter dt = 0.01, step = 21, tstep = 10, sstep = 10, cstep = 5, seed = 3 /
&velocity nu = 0.1, u0 = 0.0, f0 = 0.0, kdn = 1, kup = 3 /
"""
LIVELY = {
    "velocity.u0": 1.0,
    "velocity.f0": 0.5,
    "initial_conditions.iclist": "random_v",
    "forcing.forces": "random_fv",
}
WALLS = {"dialect": "specter", "nz": 48, "cz": 25, "oz": 5}


def box(keys=None, **options):
    return wraith.Simulation(
        text=BOX, set=keys, **{"dialect": "ghost", "precision": "double", **options}
    )


def column(flow):
    return flow.z[:, None, None]


def test_a_shear_wave_decays_with_its_energy_and_spectrum():
    with box(ord=4) as flow:
        flow["vx"] = np.sin(2 * column(flow))
        flow.step(50)
        amplitude = np.exp(-0.4 * flow.time)
        assert flow.time == pytest.approx(0.5)
        assert np.allclose(flow["wy"], 2 * amplitude * np.cos(2 * column(flow)), rtol=0, atol=1e-10)
        assert flow.quantity("velocity_square") == pytest.approx(amplitude**2 / 2)
        k, energy = flow.spectrum()
        assert energy[k == 2] == pytest.approx(amplitude**2 / 4)
        assert flow.to_xarray().vx.sel(z=np.pi / 4).values == pytest.approx(amplitude)
    with pytest.raises(wraith.InputError, match="closed"):
        flow.step()


def test_the_2d_code_has_its_y_in_the_middle():
    text = BOX.replace("ny = 8, nz = 16", "ny = 12")
    with wraith.Simulation(text=text, dialect="ghost2d", precision="double") as flow:
        assert flow.global_shape == (1, 12, 12)
        flow["ps"] = np.sin(flow.y)[:, None] + np.cos(2 * flow.x)
        assert np.allclose(-flow["wz"], np.sin(flow.y)[:, None] + 4 * np.cos(2 * flow.x))


@pytest.mark.parametrize("name", ["vy", "fy"])
def test_a_flat_channel_takes_up_a_vy_that_comes_later(name):
    def final_vy(ny):
        with box({"parameter.dt": 1e-3}, ny=ny, **WALLS) as flow:
            bump = column(flow) * (1 - column(flow))
            flow["vx"] = bump
            flow.step(3)
            flow[name] = bump * np.cos(flow.x)
            flow.step(3)
            return flow.gather("vy")

    flat, wide = final_vy(1), final_vy(2)
    if flat is not None:
        assert np.abs(flat).max() > 1e-4
        assert np.allclose(flat, wide, rtol=0, atol=1e-10)


def test_whole_arrays_are_set_and_gathered():
    with box() as flow:
        whole = np.random.default_rng(1).random(flow.global_shape)
        flow["vy"] = whole
        assert flow.gather("vy") == pytest.approx(whole, abs=1e-13)
        assert flow.names("fields") == ["vx", "vy", "vz"]


@pytest.mark.parametrize("scheme", ["upstream", "rk4"])
def test_stepping_to_times_between_steps_with_a_new_clock_and_viscosity(scheme):
    with box({"wraith.scheme": scheme}, **({"ord": 4} if scheme == "upstream" else {})) as flow:
        flow["vx"] = np.sin(column(flow))
        flow.step_to(0.1234)
        flow.step_to(0.125)
        flow.time = 7.0
        flow.set_coefficient("nu", 0.3)
        flow.step(10)
        assert (flow.time, flow.coefficient("nu")) == pytest.approx((7.1, 0.3))
        assert flow.quantity("velocity_square") == pytest.approx(np.exp(-0.085) / 2, rel=1e-10)


@pytest.mark.parametrize(
    ("keys", "options"),
    [
        ({**LIVELY, "parameter.rand": 1, "parameter.cort": 0.03}, {"particles": "lag"}),
        ({**LIVELY, "wraith.scheme": "rk3"}, {}),
        (
            {"velocity.u0": 0.1, "velocity.vparam0": 1, "velocity.vparam1": 2, "velocity.nu": 0.01},
            WALLS,
        ),
    ],
)
def test_a_restored_state_goes_on_with_the_same_bits(keys, options):
    with box(keys, **options) as flow:
        flow.step(4)
        flow.set_coefficient("nu", 0.005)
        state = flow.save()
        flow.step(7)
        expected = flow.gather("vz")
        assert expected.std() > 0
        flow.set_coefficient("nu", 1.0)
        flow["vx"] = np.nan
        with pytest.raises(wraith.DivergedError):
            flow.step()
        flow.restore(state)
        flow.step(7)
        assert np.array_equal(flow.gather("vz"), expected)


def test_a_state_of_another_grid_is_refused_and_nothing_is_lost():
    with box(LIVELY) as flow, box(nx=8) as other:
        with pytest.raises(wraith.InputError, match="8 x 8 x 16"):
            flow.restore(other.save())
        assert flow.quantity("velocity_square") == pytest.approx(1)


def test_it_runs_with_the_outputs_and_resumes_from_a_checkpoint(folder):
    with box(LIVELY, directory=folder) as flow:
        flow.run()
        stored = np.fromfile(folder / "out/vx.0003.out")
        assert len(np.loadtxt(folder / "balance.txt")) == 5
        flow.write_checkpoint()
        flow.step(3)
        with box(LIVELY, directory=folder, resume=True) as resumed:
            resumed.step(3)
            assert np.array_equal(resumed["vx"], flow["vx"])
    with box(LIVELY) as flow:
        flow.step(20)
        assert flow.gather("vx").ravel() == pytest.approx(stored, abs=1e-13)


def test_files_keep_their_numbers_after_a_restore(folder):
    with box(LIVELY, directory=folder) as flow:
        state = flow.save()
        for _ in range(2):
            flow.restore(state)
            flow.write_output()
        assert (folder / "out/vx.0002.out").exists()


@pytest.mark.parametrize(("scheme", "order"), [("upstream", 2), ("rk3", 3), ("rk4", 4)])
def test_a_force_callback_keeps_the_order_of_the_scheme(scheme, order):
    """dv/dt = -2 t v - nu v, and a gradient that the pressure takes up."""

    def drag(flow):
        flow["fx"] = -2 * flow.time * flow["vx"] + np.sin(flow.x)

    errors = []
    for dt in (0.05, 0.025):
        with box({"wraith.scheme": scheme, "wraith.cfl": 0, "parameter.dt": dt}) as flow:
            flow["vx"] = np.sin(column(flow))
            flow.set_force_callback(drag)
            flow.step_to(1.5)
            errors.append(abs(flow.quantity("velocity_square") - np.exp(-4.8) / 2))
    assert np.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.25)


def test_a_force_callback_between_walls():
    def drag(flow):
        flow["fy"] = -3 * flow["vy"]

    with box({"wraith.scheme": "rk3", "velocity.nu": 0.01}, **WALLS) as flow:
        flow["vy"] = np.sin(np.pi * column(flow))
        flow.set_force_callback(drag)
        flow.step_to(0.2)
        exact = np.exp(-0.2 * (3 + 0.01 * np.pi**2)) * np.sin(np.pi * column(flow))
        assert np.allclose(flow["vy"], exact, rtol=0, atol=1e-4)


def test_a_callbacks_exception_reaches_the_caller():
    with box(LIVELY) as flow:
        flow.set_force_callback(lambda _: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            flow.step()
        for misuse in (
            lambda it: it.step(),
            lambda it: it.__setitem__("vx", 0),
            lambda it: it.close(),
        ):
            flow.set_force_callback(misuse)
            with pytest.raises(wraith.InputError):
                flow.step()
        flow.set_force_callback(None)
        flow.step()
        assert flow.time == pytest.approx(0.01)


@pytest.mark.parametrize("method", ["step", "run"])
def test_ctrl_c_on_one_rank_stops_all_at_a_step(folder, method):
    def press(flow):
        if flow.slab[0].start == 0 and 0.031 < flow.time < 0.039:
            os.kill(os.getpid(), signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    with box(LIVELY, directory=folder) as flow:
        flow.set_force_callback(press)
        with pytest.raises(KeyboardInterrupt):
            flow.step(1000) if method == "step" else flow.run()
        assert flow.time == pytest.approx(0.04)
        flow.step()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_particles_are_set_and_got():
    with box({"plagpart.maxparts": 9, "velocity.nu": 0.0}, particles="lag") as flow:
        flow["vx"] = np.sin(column(flow))
        numbers, positions, velocities = flow.particles
        positions[:] = np.outer(numbers, [1, 0, np.pi / 4])
        flow.particles = wraith.Particles(numbers, positions, velocities)
        flow.step(10)
        numbers, positions, velocities = flow.particles
        assert flow.sum(len(numbers)) == 9
        assert velocities[:, 0] == pytest.approx(np.sin(numbers * np.pi / 4), abs=1e-12)
        assert positions[:, 0] == pytest.approx(numbers + 0.1 * velocities[:, 0], abs=1e-12)
        with pytest.raises(wraith.InputError, match="once"):
            flow.particles = wraith.Particles(0 * numbers, positions, velocities)


def test_each_population_is_got_by_its_number():
    keys = {"plagpart.maxparts": 4, "pinerpart.tau": "1, 1", "pinerpart.grav": "0, 2"}
    with box({**keys, "wraith.scheme": "rk4"}, particles="iner") as flow:
        flow["vx"] = 0 * column(flow)
        flow.step_to(0.5)
        for number, gravity in ((2, 2), (1, 0)):
            flow.choose_population(number)
            falling = flow.sum(flow.particles.velocities[:, 2].sum()) / 4
            assert falling == pytest.approx(gravity * np.expm1(-0.5), abs=1e-6)
        with pytest.raises(wraith.InputError, match="population"):
            flow.choose_population(3)


def test_mistakes_are_exceptions_that_name_the_cure(folder):
    with pytest.raises(wraith.InputError, match="absent.inp"):
        wraith.Simulation(folder / "absent.inp")
    with pytest.raises(wraith.InputError, match="colour"):
        box(colour="red")
    with box() as flow:
        for mistake, words in [
            (lambda: flow["ax"], "no field"),
            (lambda: flow.__setitem__("vx", np.zeros(5)), "shape"),
            (lambda: flow.set_coefficient("mu", 1), "nu"),
            (lambda: flow.set_coefficient("dt", 0), "dt"),
            (lambda: flow.spectrum("mspectrum"), "kspectrum"),
            (lambda: flow.step_to(-1), "forward"),
        ]:
            with pytest.raises(wraith.InputError, match=words):
                mistake()


def test_each_rank_may_have_a_simulation_of_its_own():
    mpi = pytest.importorskip("mpi4py.MPI")
    rank = mpi.COMM_WORLD.rank
    with box(communicator=mpi.COMM_SELF) as flow:
        assert flow.shape == flow.global_shape
        flow["vx"] = rank * np.sin(column(flow))
        assert flow.quantity("velocity_square") == pytest.approx(rank**2 / 2)
