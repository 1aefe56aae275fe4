"""Steady flow of a liquid through pipes in series."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydrolib.solvers import friction
from hydrolib.solvers._inputs import Values, option, positive, require, result, si
from hydrolib.solvers.constants import G
from hydrolib.solvers.properties import Fluid


@dataclass(frozen=True)
class Pipe:
    """A round pipe of one bore, with its fittings.

    ``length``, ``diameter`` and ``roughness`` are in metres. ``zeta`` is the sum of the local loss
    coefficients, referred to this pipe's velocity. ``friction`` is the name of a method of
    ``friction.friction_factor``, or a fixed λ.

    >>> round(Pipe(length=100, diameter=0.1).velocity(0.01), 3)
    1.273
    """

    length: Values
    diameter: Values
    roughness: Values = 0.0
    zeta: Values = 0.0
    friction: str | Values = "colebrook"

    def __post_init__(self) -> None:
        checked = {
            "length": si(self.length, "length", "m", at_least=0),
            "diameter": positive(self.diameter, "diameter", "m"),
            "roughness": si(self.roughness, "roughness", "m", at_least=0),
            "zeta": si(self.zeta, "zeta", at_least=0),
        }
        require(
            checked["roughness"] < checked["diameter"] / 2,
            "roughness must be below half the diameter; both are in metres",
        )
        if isinstance(self.friction, str):
            option(self.friction, "friction", friction.METHODS)
        else:
            checked["friction"] = si(self.friction, "friction", at_least=0)
        for name, value in checked.items():
            object.__setattr__(self, name, result(value))

    @property
    def area(self) -> Values:
        """S = πd²/4, in m²."""
        return np.pi * self.diameter**2 / 4

    def velocity(self, flow: ArrayLike) -> Values:
        """The mean velocity u = Q/S, in m/s, at ``flow`` (m³/s)."""
        return result(si(flow, "flow", "m^3/s") / self.area)

    def reynolds(self, flow: ArrayLike, fluid: Fluid) -> Values:
        """Re = |u|d/ν at ``flow`` (m³/s)."""
        return abs(self.velocity(flow)) * self.diameter / fluid.kinematic_viscosity

    def friction_factor(self, flow: ArrayLike, fluid: Fluid) -> Values:
        """λ at ``flow`` (m³/s), which must not be zero unless λ is fixed."""
        return self._factor_at(self.reynolds(flow, fluid))

    def _factor_at(self, reynolds: Values) -> Values:
        if isinstance(self.friction, str):
            return friction.friction_factor(reynolds, self.roughness / self.diameter, self.friction)
        return result(self.friction * np.ones_like(reynolds))


def head_loss(pipes: Sequence[Pipe], flow: ArrayLike, fluid: Fluid) -> Values:
    """h = Σ (λ L/d + ζ) u|u|/2g, in metres of the fluid, at ``flow`` (m³/s).

    It counts friction and the given zetas, and implies no entrance or exit loss. A reversed flow
    gives the same loss with the sign reversed. Vidyaev, eqs 5.3, 5.18 and 5.19.

    >>> pipe = Pipe(length=100, diameter=0.1, zeta=0.5, friction=0.02)
    >>> round(head_loss([pipe], 0.01, Fluid(1000, 1e-6)), 3)
    1.694
    """
    total: Values = 0.0
    for pipe in pipes:
        u = pipe.velocity(flow)
        # At rest λ is infinite, but any finite stand-in gives the right loss: zero.
        factor = pipe._factor_at(np.maximum(pipe.reynolds(flow, fluid), 1e-100))
        total = total + (factor * pipe.length / pipe.diameter + pipe.zeta) * u * abs(u) / (2 * G)
    return result(total)


def pressure_loss(pipes: Sequence[Pipe], flow: ArrayLike, fluid: Fluid) -> Values:
    """Δp = ρg h, in Pa, with h from ``head_loss``. Vidyaev, eq. 5.8.

    >>> pipe = Pipe(length=100, diameter=0.1, friction=0.02)
    >>> round(pressure_loss([pipe], 0.01, Fluid(1000, 1e-6)))
    16211
    """
    return fluid.specific_weight * head_loss(pipes, flow, fluid)
