"""Runs the programs that call every legacy routine, and knows what the shared ones must give."""

import numpy as np
import pytest
from harness import FORTRAN_WARNINGS, PROGRAMS, WRAITH_FC, distance, execute

STRICT = ["-O0", *FORTRAN_WARNINGS]


def compile_routines(folder, source, *flags):
    sources = [PROGRAMS / source, PROGRAMS / "workbench.F90"]
    execute([WRAITH_FC, *flags, *sources, *STRICT, "-o", "routines"], folder)
    return folder / "routines"


def mean_dot(p, q):
    return np.mean(np.sum(p * q, axis=0))


class Results:
    """Derivatives are exact: spectral where periodic, and of parabolas between walls."""

    def __init__(self, case, program, ranks, tolerance, v, a, th, **more):
        self.case, self.tolerance = case, tolerance
        self.v, self.a, self.th = np.array(v), np.array(a), th
        names = ["vx", "vy", "vz", "ax", "ay", "az", "th", *more]
        for name, values in zip(names, [*v, *a, th, *more.values()], strict=True):
            values.astype(case.real).tofile(case.path(name, 1))
        lines = execute([program], case.folder, ranks=ranks, threads=2).splitlines()
        pairs = (line.split(" =") for line in lines if " =  " in line or " = -" in line)
        self.shown = {name: [float(word) for word in rest.split()] for name, rest in pairs}

    def slope(self, f, axis):
        along = 2 - axis
        coordinate = [self.case.x, self.case.y, self.case.z][axis]
        step = np.diff(coordinate, axis=along).flat[0]
        if axis == 2 and "cz" in self.case.groups["grid"]:
            return np.gradient(f, step, axis=0, edge_order=2)
        k = 2 * np.pi * np.fft.fftfreq(f.shape[along], step)
        k = k.reshape([-1 if i == along else 1 for i in range(3)])
        return np.fft.ifft(1j * k * np.fft.fft(f, axis=along), axis=along).real

    def gradient(self, f):
        return np.array([self.slope(f, axis) for axis in range(3)])

    def divergence(self, v):
        return sum(self.slope(v[axis], axis) for axis in range(3))

    def laplacian(self, f):
        if f.ndim == 4:
            return np.array([self.laplacian(component) for component in f])
        return self.divergence(self.gradient(f))

    def curl(self, v):
        pairs = ((1, 2), (2, 0), (0, 1))
        return np.array([self.slope(v[j], i) - self.slope(v[i], j) for i, j in pairs])

    def near(self, expected):
        expected = np.array(expected, dtype=float)
        return pytest.approx(expected, abs=self.tolerance * np.abs(expected).max())

    def check_field(self, name, expected):
        names = [f"{name}_{axis}" for axis in "xyz"] if np.ndim(expected) == 4 else [name]
        found = np.squeeze([self.case.read(each, 2) for each in names])
        assert distance(found, np.array(expected)) < self.tolerance, name

    def check_row(self, file, *expected):
        assert self.case.series(file)[0] == self.near([0.5, *expected]), file

    def check_operators(self, advection_sign):
        v, th = self.v, self.th
        self.check_field("derivk", self.gradient(th))
        self.check_field("laplak", self.laplacian(th))
        self.check_field("curlk", self.curl(v))
        self.check_field("gradre", [np.sum(v * self.gradient(f), axis=0) for f in v])
        self.check_field("prodre", np.cross(self.curl(v), v, axis=0))
        self.check_field("vector", np.cross(v, self.a, axis=0))
        self.check_field("advect", advection_sign * np.sum(v * self.gradient(th), axis=0))
        self.check_field("normalize", 3 * v / np.sqrt(mean_dot(v, v)))

    def check_means(self, second_derivative, scalar_derivative):
        v, a, th = self.v, self.a, self.th
        w, b, slope = self.curl(v), self.curl(a), self.gradient(th)
        energies = [mean_dot(f, f) for f in (w, v, second_derivative)]
        maxima = [np.sqrt(np.sum(f**2, axis=0).max()) for f in (w, self.laplacian(v), v)]
        assert self.shown["energy"] == self.near(energies)
        assert self.shown["maxabs"] == self.near(maxima)
        means = [mean_dot(v, w), np.mean(v[0] * th), mean_dot(v, a)]
        assert self.shown["helicity_product_cross"] == self.near(means)
        variances = [mean_dot(scalar_derivative, scalar_derivative), np.mean(th**2)]
        assert self.shown["variances_cross"][:2] == self.near(variances)
        self.check_row("scalar", np.mean(th**2), mean_dot(slope, slope), np.mean(th * v[0]))
        self.check_row("hd_balance", energies[1], energies[0], mean_dot(v, a))
        j = self.curl(b)
        self.check_row("balance", energies[1] + mean_dot(b, b), energies[0], mean_dot(j, j))
        self.check_row("energy", energies[1], mean_dot(b, b))
        self.check_row("helicity", mean_dot(v, w), mean_dot(a, b))
        self.check_row("cross", mean_dot(v, b), mean_dot(a, a))

    def check_random_numbers(self):
        def uniform(state):
            while True:
                state = 16807 * state % 2147483647
                yield (state / 2**31 - 0.5) * 2

        draws = uniform(1000 ^ 123459876)
        first, radius = next(draws), 1
        while not 0 < radius < 1:
            p, q = next(draws), next(draws)
            radius = p**2 + q**2
        normal = q * np.sqrt(-2 * np.log(radius) / radius)
        p, q = abs(next(draws)), abs(next(draws))
        pair = np.sqrt(-2 * np.log(q)) * np.exp(2j * np.pi * p)
        assert self.shown["random"] == self.near([first, normal, pair.real, pair.imag])
