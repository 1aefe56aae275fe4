"""The physics of the course, one module a topic, on NumPy and SciPy alone.

Arguments and results are SI floats or arrays, which broadcast, and a pint quantity is converted.
Pressures are absolute unless their name says gauge, temperatures are in kelvin, and λ is Darcy's.
An impossible input raises ``ValueError``. An input outside the range that a correlation was fitted
to gives a ``RangeWarning``.
"""

from hydrolib.solvers._inputs import RangeWarning, extrapolating
from hydrolib.solvers._roots import ConvergenceError
from hydrolib.solvers.constants import G

__all__ = ["G", "ConvergenceError", "RangeWarning", "extrapolating"]
