"""Synchronises one turbulent flow with another, of which it sees one grid point in eight.

    python3 nudging.py    or    mpiexec -n 3 python3 nudging.py

The second flow feels the force GAIN (u_observed - u) at those points. Both take the same stages, so
each stage is nudged towards the same stage of the first, and the difference falls without a floor.
"""

from collections import deque

import numpy as np

import wraith

INPUT = """
&grid nx = 32, ny = 32, nz = 32 /
&pdes solver = "HD" /
&parameter dt = 0.025, step = 1, seed = 1 /
&velocity nu = 1e-2, u0 = 1.0, f0 = 0.4, kdn = 1, kup = 3 /
&initial_conditions iclist = "random_v" /
&forcing forces = "random_fv" /
&wraith scheme = "rk3", cfl = 0 /
"""
GAIN = 20.0
VELOCITY, FORCE = ("vx", "vy", "vz"), ("fx", "fy", "fz")


def main() -> None:
    with (
        wraith.Simulation(text=INPUT, dialect="ghost", precision="double") as truth,
        wraith.Simulation(text=INPUT, dialect="ghost", precision="double") as model,
    ):
        truth.step_to(10.0)  # the model stays at the start, so the two are far apart
        stirring = [model[name] for name in FORCE]
        gains = np.zeros(model.global_shape)
        gains[::2, ::2, ::2] = GAIN
        observations: deque[list[np.typing.NDArray[np.float64]]] = deque()

        def nudge(flow: wraith.Simulation) -> None:
            seen = observations.popleft()
            for axis in range(3):
                misfit = seen[axis] - flow[VELOCITY[axis]]
                flow[FORCE[axis]] = stirring[axis] + gains[flow.slab] * misfit

        truth.set_force_callback(lambda flow: observations.append([flow[v] for v in VELOCITY]))
        model.set_force_callback(nudge)
        for step in range(401):
            if step % 80 == 0:
                squares = [np.mean((truth.gather(v) - model.gather(v)) ** 2) for v in VELOCITY]
                error = np.sqrt(sum(squares) / truth.quantity("velocity_square"))
                if model.slab[0].start == 0:
                    print(f"t = {model.time:4.1f}   relative error = {error:.2e}")
            truth.step()
            model.step()


if __name__ == "__main__":
    main()
