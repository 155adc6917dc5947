"""No sequence of calls crashes or hangs the interpreter. Each script has a process of its own."""

import sys
import textwrap

import pytest
from harness import BUILD, MPIEXEC, WRAITH, execute, turbulence

ENVIRONMENT = {"PYTHONPATH": str(BUILD / "share/wraith/python"), "MALLOC_PERTURB_": "165"}
START = """import copy, multiprocessing, os, pickle, subprocess, sys, threading
import numpy as np, pytest, wraith
def create(**options):
    return wraith.Simulation('.', dialect='ghost', precision='double', **options)
"""


@pytest.fixture
def script(tmp_path):
    turbulence(tmp_path, "HD", (12, 12, 12))

    def run(text, **options):
        (tmp_path / "script.py").write_text(START + textwrap.dedent(text))
        return execute([sys.executable, "-B", "script.py"], tmp_path, env=ENVIRONMENT, **options)

    return run


def test_run_survives_the_pruning_that_follows_a_restart_and_gives_its_verdict(script, tmp_path):
    printed = script("""
        create(set={'velocity.kup': 4, 'velocity.f0': 0}).run()
        create(set={'status.stat': 2, 'parameter.step': 21}).run()
    """)
    assert (tmp_path / "out/vx.0003.out").exists()
    assert "warning: at its worst the run was under-resolved" in printed


def test_threads_take_turns(script):
    script("""
        flows = [create() for _ in range(3)]
        flows[0].step(50)
        threads = [threading.Thread(target=flow.step, args=(50,)) for flow in flows[1:]]
        for thread in threads:
            thread.start()
        while any(thread.is_alive() for thread in threads):
            flows[1]['vx'], flows[2].save(), flows[2].names('fields')
        assert all(np.array_equal(flow['vx'], flows[0]['vx']) for flow in flows)
    """)


def test_a_state_can_be_copied_and_a_simulation_cannot(script):
    script("""
        flow = create()
        for duplicate in (copy.copy, copy.deepcopy):
            flow.restore(duplicate(flow.save()))
            pytest.raises(TypeError, duplicate, flow)
        pytest.raises(TypeError, pickle.dumps, flow.save())
    """)


def test_a_forked_pool_works_on_its_own_simulations_and_refuses_threaded_ones(script):
    text = """
        def energy(steps):
            with create() as flow:
                flow.step(steps)
                return flow.quantity('velocity_square')
        def inherit(_):
            pytest.raises(wraith.InputError, parent.step)
        parent = create()
        expected = [energy(1), energy(2)]
        with multiprocessing.get_context('fork').Pool(2) as pool:
            assert pool.map_async(energy, [1, 2]).get(60) == pytest.approx(expected, rel=1e-12)
            pool.map_async(inherit, [0]).get(60)
        if os.fork() == 0:
            sys.exit()
        assert os.wait()[1] == 0
        parent.step()
    """
    script(text, threads=2)


@pytest.mark.parametrize("leaves", ["sys.exit(0)", "flow.close(); sys.exit(3)"])
def test_a_rank_that_leaves_ends_the_job(script, leaves):
    text = f"""
        flow = create()
        if flow.slab[0].start > 0:
            {leaves}
        flow.step()
    """
    assert "another rank has left" in script(text, ranks=2, status=1)


def test_a_callback_that_fails_on_one_rank_fails_the_step_on_all(script):
    text = """
        def force(flow):
            assert flow.slab[0].start == 0
            flow['fx'] = 1.0
        flow = create()
        flow.set_force_callback(force)
        pytest.raises((AssertionError, wraith.Error), flow.step)
        flow.set_force_callback(None)
        flow.step()
    """
    script(text, ranks=2)


def test_a_script_can_start_a_parallel_run_afterwards(script):
    script(f"""
        create().step()
        command = ['{MPIEXEC}', '-n', '2', '{WRAITH}', 'run', '--dialect', 'ghost']
        subprocess.run(command, check=True)
    """)
