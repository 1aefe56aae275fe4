"""Root finding for the solvers' inverse problems."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hydrolib.solvers._inputs import Array, extrapolating

MAX_STEPS = 200


class ConvergenceError(RuntimeError):
    """An iteration used up its steps. The message gives the residual that was left."""


def find_root(
    residual: Callable[..., Any], low: ArrayLike, high: ArrayLike, *args: ArrayLike, what: str
) -> Array:
    """Solve ``residual(x, *args) = 0`` between ``low`` and ``high``, element by element.

    Every array that the residual needs must come through ``args``, because elements that have
    converged are dropped from them. ``what`` names the unknown in an error.
    """
    # SciPy's optimisers take half a second to import, and most solvers never need them.
    from scipy.optimize import brentq, elementwise

    with extrapolating():
        if any(np.ndim(value) for value in (low, high, *args)):
            found = elementwise.find_root(residual, (low, high), args=args, maxiter=MAX_STEPS)
            if np.all(found.success):
                return found.x
            left = np.max(np.minimum(*np.abs(found.f_bracket))[~found.success])
        else:
            ends = np.array([residual(low, *args), residual(high, *args)], dtype=float)
            left = np.min(np.abs(ends))
            if np.prod(np.sign(ends)) <= 0:
                root, report = brentq(
                    residual, low, high, args, 1e-300, 1e-14, MAX_STEPS, True, disp=False
                )
                if report.converged:
                    return np.asarray(root)
                left = abs(residual(root, *args))
    raise ConvergenceError(f"the search for {what} did not converge: residual {left:.3g}")
