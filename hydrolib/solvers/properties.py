"""Properties of fluids."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydrolib.solvers._inputs import Array, Values, positive, result, si
from hydrolib.solvers.constants import ZERO_CELSIUS, G


@dataclass(frozen=True)
class Fluid:
    """A fluid of constant ``density`` (kg/m³) and ``kinematic_viscosity`` (m²/s).

    >>> Fluid(density=900, kinematic_viscosity=2e-5).dynamic_viscosity
    0.018000000000000002
    """

    density: Values
    kinematic_viscosity: Values

    def __post_init__(self) -> None:
        for name, unit in (("density", "kg/m^3"), ("kinematic_viscosity", "m^2/s")):
            object.__setattr__(self, name, result(positive(getattr(self, name), name, unit)))

    @property
    def dynamic_viscosity(self) -> Values:
        """μ = ρν, in Pa s."""
        return self.density * self.kinematic_viscosity

    @property
    def specific_weight(self) -> Values:
        """ρg, in N/m³."""
        return self.density * G


def water(temperature: ArrayLike) -> Fluid:
    """Liquid water at atmospheric pressure and ``temperature`` (K), from 0 to 100 °C.

    The density is Kell's rational function (J. Chem. Eng. Data 20, 1975) and the viscosity the
    four-term fit of Pátek and others (J. Phys. Chem. Ref. Data 38, 2009).

    >>> fluid = water(293.15)
    >>> round(fluid.density, 1), round(fluid.kinematic_viscosity * 1e6, 3)
    (998.2, 1.003)
    """
    kelvin = _liquid_water_temperature(temperature)
    t = kelvin - ZERO_CELSIUS
    kell = [-280.54253e-12, 105.56302e-9, -46.170461e-6, -7.9870401e-3, 16.945176, 999.83952]
    density = np.polyval(kell, t) / (1 + 16.879850e-3 * t)
    x = kelvin / 300
    viscosity = 1e-6 * (280.68 * x**-1.9 + 511.45 * x**-7.7 + 61.131 * x**-19.6 + 0.45903 * x**-40)
    return Fluid(density, viscosity / density)


def _liquid_water_temperature(temperature: ArrayLike) -> Array:
    kelvin = si(temperature, "temperature", "K")
    wrong = kelvin[(kelvin < ZERO_CELSIUS - 1e-9) | (kelvin > ZERO_CELSIUS + 100 + 1e-9)]
    if wrong.size:
        message = f"temperature must be from 273.15 to 373.15 K for water, got {wrong[0]:g}"
        if 0 <= wrong[0] <= 100:
            message += f". Did you mean {wrong[0]:g} °C? That is {wrong[0] + ZERO_CELSIUS:g} K"
        raise ValueError(message)
    return kelvin
