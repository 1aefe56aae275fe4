"""The sums behind start-up flow, and the short-time forms that replace them.

The Bessel series needs about 2/√T terms, so it fails as T → 0. There the wall's drag fills only a
thin layer, and the Laplace transform U = 4(1 − I₀(r√s)/I₀(√s))/s², expanded for large s, takes
over. The two agree to about seven digits where they meet.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from hydrolib.solvers._inputs import Array, si

EARLY = 1e-4  # the short-time forms serve below this T
MAX_TERMS = 2000
_BLOCK = 2**20  # numbers held at once while a series is summed


def as_time(time: ArrayLike) -> Array:
    # Infinity is a fair way to ask for the steady flow.
    if isinstance(time, list | tuple):
        time = [as_time(item) for item in time]
    elif isinstance(time, float | np.ndarray) and np.asarray(time).dtype.kind == "f":
        time = np.where(np.isposinf(time), 1e6, time)
    return si(time, "time", at_least=0)


def as_radius(radius: ArrayLike) -> Array:
    return si(radius, "radius", at_least=0, at_most=1)


def as_count(count: int, name: str, most: int) -> int:
    if not isinstance(count, int | np.integer) or not 1 <= count <= most:
        raise ValueError(f"{name} must be a whole number from 1 to {most}, got {count!r}")
    return int(count)


def terms_for(time: Array) -> int:
    """Enough terms that exp(−q²T) is below rounding error at the earliest of these times."""
    return math.ceil(6 / (np.pi * math.sqrt(time.min(initial=1.0)))) + 1


def modes(terms: int) -> tuple[Array, Array]:
    """The zeros q of J₀, and the coefficients 8/(q³J₁(q)) of the parabola 1 − r² in J₀(qr)."""
    q, parabola = _modes(256 if terms <= 256 else MAX_TERMS)
    return q[:terms], parabola[:terms]


@lru_cache
def _modes(terms: int) -> tuple[Array, Array]:
    from scipy.special import j1, jn_zeros

    q = jn_zeros(0, terms)
    return q, 8 / (q**3 * j1(q))


@lru_cache(maxsize=8)
def gauss_rule(points: int) -> tuple[Array, Array]:
    """Gauss's nodes and weights for an integral from 0 to 1."""
    from scipy.special import roots_legendre

    nodes, weights = roots_legendre(points)
    return (nodes + 1) / 2, weights / 2


def transient(r: Array, time: Array, terms: int, *, shear: bool) -> Array:
    """What U, or the shear −∂U/∂r, still lacks of its steady value."""
    from scipy.special import j0, j1

    q, parabola = modes(terms)
    bessel, weights = (j1, parabola * q) if shear else (j0, parabola)
    total = np.zeros(np.broadcast_shapes(r.shape, time.shape))
    block = max(1, _BLOCK // max(r.size, time.size, 1))
    for first in range(0, terms, block):
        k = slice(first, first + block)
        shapes = bessel(r[..., None] * q[k]) * weights[k]
        total += np.einsum("...k,...k->...", shapes, _decay(time, q[k]))
    return total


def wall_layer(r: Array, time: Array, *, shear: bool) -> Array:
    """U, or the shear, at short times: a plug moving at 4T, and the layer that the wall holds."""
    from scipy.special import erfc

    r = np.maximum(r, 0.5)  # the layer is far thinner than this
    width = 2 * np.sqrt(time)
    depth = np.minimum((1 - r) / np.maximum(width, 1e-300), 20)
    # The repeated integrals of erfc, from the −1st to the 4th.
    integrals = [2 / np.sqrt(np.pi) * np.exp(-(depth**2)), erfc(depth)]
    for n in range(1, 5):
        integrals.append((integrals[-2] - 2 * depth * integrals[-1]) / (2 * n))
    if shear:
        first, factors = 1, (1, -(3 + r) / (8 * r), (6 * r - 15 - 7 * r**2) / (128 * r**2))
    else:
        first, factors = 2, (1, (1 - r) / (8 * r), (9 - 2 * r - 7 * r**2) / (128 * r**2))
    layer = sum(c * width**n * integrals[n + 1] for n, c in enumerate(factors, first))
    return 4 * layer / np.sqrt(r) if shear else width**2 - 4 * layer / np.sqrt(r)


def by_age(time: Array, early: Callable[[Array], Array], late: Callable[[Array], Array]) -> Array:
    """Apply each form to its own times. Both take a row, and answer along their last axis."""
    row, pieces = time.ravel(), []
    for part in np.array_split(row, row.size // 4096 + 1):
        young = part < EARLY
        old = late(part[~young])
        piece = np.empty(old.shape[:-1] + part.shape)
        piece[..., ~young] = old
        if young.any():
            piece[..., young] = early(part[young])
        pieces.append(piece)
    joined = np.concatenate(pieces, axis=-1)
    return joined.reshape(joined.shape[:-1] + time.shape)


class Averages(NamedTuple):
    """Means over the section. The last three are in units in which the pressure gradient is 4."""

    velocity: Array  # V
    beta: Array
    acceleration: Array  # dV/dT
    reshaping: Array  # (V/2) dβ/dT
    dissipation: Array  # the mean of (∂U/∂r)², over V


def averages(time: Array) -> Averages:
    return Averages(*by_age(time, _early_averages, _late_averages))


def _late_averages(time: Array) -> Array:
    q, _ = modes(terms_for(time))
    decay = _decay(time, q)
    # Σ1/q⁴ = 1/32 and Σ1/q⁶ = 1/192 are taken out, so that what is left converges fast.
    mean = 1 / 2 - 16 * decay @ q**-4
    acceleration = 16 * decay @ q**-2
    square = 1 / 3 - 64 * (decay * (2 - decay)) @ q**-6  # the mean of U², by Parseval's identity
    square_rate = 128 * (decay * (1 - decay)) @ q**-4
    dissipation = 2 - 64 * (decay * (2 - decay)) @ q**-4
    beta = square / mean**2
    reshaping = square_rate / (2 * mean) - beta * acceleration
    return np.array([mean, beta, acceleration, reshaping, dissipation / mean])


# V/4T as a polynomial in √T, from I₁(z)/I₀(z) = 1 − 1/2z − 1/8z² − 1/8z³ − 25/128z⁴ − …
_POWERS = 1 + np.arange(6) / 2
_TERMS = np.divide([1, -2, 1, 1 / 4, 1 / 4, 25 / 64], [math.gamma(n + 1) for n in _POWERS])
_MEAN = Polynomial(_TERMS)
# The series show that the mean of U² grows at 8(V(2T) − V(T)), and the dissipation is
# 8V(T) − 4V(2T). These are the two over 16T² and over 4T.
_SQUARE = Polynomial(_TERMS * 2 * (2**_POWERS - 1) / (_POWERS + 1))
_DISSIPATION = Polynomial(_TERMS * (8 - 4 * 2**_POWERS))
_ACCELERATION = Polynomial(_TERMS * 4 * _POWERS)
_RESHAPING = _SQUARE.deriv() * _MEAN - 2 * _SQUARE * _MEAN.deriv()


def _early_averages(time: Array) -> Array:
    s = np.sqrt(time)
    mean = _MEAN(s)
    beta, reshaping = _SQUARE(s) / mean**2, s * _RESHAPING(s) / mean**2
    return np.array([4 * time * mean, beta, _ACCELERATION(s), reshaping, _DISSIPATION(s) / mean])


def travel(time: Array) -> Array:
    """The integral of V over time."""

    def early(time: Array) -> Array:
        return 4 * time**2 * Polynomial(_TERMS / (_POWERS + 1))(np.sqrt(time))

    def late(time: Array) -> Array:
        q, _ = modes(terms_for(time))
        return time / 2 - 1 / 12 + 16 * _decay(time, q) @ q**-6

    return by_age(time, early, late)


def _decay(time: Array, q: Array) -> Array:
    return np.exp(-time[..., None] * q**2)
