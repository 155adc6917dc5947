"""The periodic equations of docs/method.md, stated again in NumPy."""

import numpy as np


class Box:
    """Fields are real arrays [z, y, x], and vectors have a first axis of three components."""

    def __init__(self, case):
        self.shape = case.shape
        box = [case.groups["boxparams"][key] for key in ("lz", "ly", "lx")]
        modes = np.meshgrid(*(np.fft.fftfreq(n, 1 / n) for n in self.shape), indexing="ij")
        self.k = np.array([m / side for m, side in zip(modes, box, strict=True)][::-1])
        self.k2 = np.sum(self.k**2, axis=0)
        radius = sum((m / n) ** 2 for m, n in zip(modes, self.shape, strict=True))
        self.live = (radius < 1 / 9 + 1e-12) & (radius > 0)

    def times(self, weight, f):
        axes = (-3, -2, -1)
        return np.fft.ifftn(weight * np.fft.fftn(f, axes=axes), axes=axes).real

    def grad(self, f):
        return self.times(1j * self.k, f)

    def div(self, v):
        return self.times(1j * self.k, v).sum(axis=0)

    def curl(self, v):
        d = [self.grad(component) for component in v]
        return np.array([d[2][1] - d[1][2], d[0][2] - d[2][0], d[1][0] - d[0][1]])

    def lap(self, f):
        return self.times(-self.k2, f)

    def mask(self, f):
        return self.times(self.live, f)

    def project(self, v):
        v = self.mask(v)
        return v + self.grad(self.times(1 / np.where(self.k2 > 0, self.k2, np.inf), self.div(v)))

    def noise(self, random, vector=True):
        """Of rms 1, with energy in every mode that the 2/3 rule keeps."""
        f = random.normal(size=(3, *self.shape))
        f = self.project(f) if vector else self.mask(f[0])
        return f / f.std()

    def step(self, rates, state, dt, stages):
        now = state
        for o in range(stages, 0, -1):
            change = rates(**now)
            now = {name: state[name] + dt / o * self.mask(change[name]) for name in state}
        return now


def cross(a, b):
    return np.cross(a, b, axis=0)


def uniform(vector):
    return np.reshape(vector, (3, 1, 1, 1))


def components(state):
    """By the names of the field files."""
    named = {}
    for name, f in state.items():
        named |= {name + axis: f[i] for i, axis in enumerate("xyz")} if f.ndim == 4 else {name: f}
    return named
