"""Finds the steady convection roll at Ra = 1e4 and Pr = 0.71 by Newton-Krylov iteration.

    python3 steady_roll.py    or    mpiexec -n 3 python3 steady_roll.py

A steady state is a fixed point of the map that advances the fields by a time T. SciPy needs only
that map. Every rank holds the whole of this small state, and takes the same Newton steps.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import newton_krylov

import wraith

RAYLEIGH, PRANDTL, WAVENUMBER = 1e4, 0.71, 3.117
GAMMA = np.sqrt(RAYLEIGH * PRANDTL)  # in units of the gap and of the thermal diffusion time
INPUT = f"""
&grid nx = 32, ny = 1, nz = 64, cz = 25, oz = 5 /
&pdes solver = "BOUSS" /
&boxparams Lx = {1 / WAVENUMBER}, Ly = 1.0, Lz = 1.0 /
&parameter dt = 1e-4, step = 1 /
&velocity nu = {PRANDTL} /
&scalar kappa = 1.0 /
&boussinesq gama = {GAMMA} /
"""
FIELDS = ("vx", "vz", "th")
STEPS = 200


def main() -> None:
    with wraith.Simulation(text=INPUT) as flow:
        flow["th"] = 10 * np.outer(np.sin(np.pi * flow.z), np.cos(WAVENUMBER * flow.x))[:, None]
        flow.step_to(0.1)  # a first guess
        start = flow.save()

        def state() -> NDArray[np.float64]:
            return np.array([flow.gather(name) for name in FIELDS])

        def change(fields: NDArray[np.float64]) -> NDArray[np.float64]:
            flow.restore(start)  # so that the pressure of one trial does not reach the next
            for name, values in zip(FIELDS, fields, strict=True):
                flow[name] = values
            flow.step(STEPS)
            return state() - fields

        guess = state()
        before = np.abs(change(guess)).max()
        roll = newton_krylov(change, guess, f_tol=1e-8, maxiter=20)
        after = np.abs(change(roll)).max()

        # The temperature is 1 - z + th/GAMMA, and Nu = 1 + <vz T>. The flux vanishes at the walls.
        _, vz, th = roll
        nusselt = 1 + np.mean(vz * th, axis=(1, 2)).sum() / (len(vz) - 1) / GAMMA
        if flow.slab[0].start == 0:
            print(f"residual: {before:.1e} before, {after:.1e} after")
            print(f"Nu = {nusselt:.4f}")


if __name__ == "__main__":
    main()
