"""Nilas's smoothing kernel for PySPH, which compiles it from this source."""

from math import exp, pi


class TaperedGaussian:
    """A Gaussian less its tangent at the cut-off, three smoothing lengths out. Only the value is needed for a density."""

    def __init__(self):
        self.dim = 2
        self.radius_scale = 3.0
        self.cut = exp(-9.0)
        self.fac = 1 / (pi * (1 - 50.5 * self.cut))

    def get_deltap(self):
        return 0.5**0.5

    def kernel(self, xij=[0.0, 0, 0], rij=1.0, h=1.0):
        inverse = 1.0 / h
        square = rij * inverse * rij * inverse
        value = 0.0
        if square < 9.0:
            value = (exp(-square) - self.cut * (10.0 - square)) * self.fac * inverse * inverse
        return value
