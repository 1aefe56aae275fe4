"""The arguments that the gas solvers share."""

from numpy.typing import ArrayLike

from hydrolib.solvers._inputs import Array, positive, si

AIR_GAS_CONSTANT = 287.0  # J/(kg K)


def as_gamma(gamma: ArrayLike) -> Array:
    # γ = 1 + 2/f for a molecule with f degrees of freedom, and f is at least 1.
    return si(gamma, "gamma", above=1, at_most=3)


def as_gas_constant(gas_constant: ArrayLike) -> Array:
    return positive(gas_constant, "gas_constant", "J/(kg*K)")


def rt(gas_constant: ArrayLike, temperature: ArrayLike, name: str = "temperature") -> Array:
    """RT, which is p/ρ, in J/kg. ``name`` is what the caller calls the temperature."""
    return as_gas_constant(gas_constant) * positive(temperature, name, "K")
