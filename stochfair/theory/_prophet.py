"""The prophet, the best stopping rule, and the constants between them."""

import math

import numpy as np
from scipy import integrate, optimize

from .._laws import Distribution, Law, as_law
from .._shares import shares_from_thresholds
from .._validation import Floats, as_count

_LARGEST_HILL_KERTZ = 1_000_000
_MOST_DRAWS = 10**7


def max_weight(upper: Floats, n: int | Floats) -> Floats:
    """The chance that the best of n draws is in the top `upper` part."""
    with np.errstate(divide="ignore"):
        return -np.expm1(n * np.log1p(-upper))


def best_of(law: Law, n: int) -> float:
    if n > _MOST_DRAWS:
        raise ValueError(
            f"n is {n:,}, above the limit of {_MOST_DRAWS:,}; floats cannot "
            "resolve quantiles that rare"
        )
    return law.integral(lambda upper: max_weight(upper, n))


def expected_max(dist: Distribution, n: int) -> float:
    """The mean of the largest of n draws: the best welfare an item.

    Examples
    --------
    >>> round(sf.expected_max(stats.uniform(), 3), 9)
    0.75
    """
    return best_of(as_law(dist), as_count(n, "n"))


def _continuation_values(law: Law, n: int) -> Floats:
    """What the best rule earns with 1, 2, ..., n draws to go."""
    values = [law.mean]
    for _ in range(n - 1):
        values.append(values[-1] + float(law.excess(values[-1])))
    return np.array(values)


def stopping_value(dist: Distribution, n: int) -> float:
    """What the best stopping rule earns from n draws seen one at a time.

    Examples
    --------
    >>> round(sf.stopping_value(stats.uniform(), 2), 9)
    0.625
    """
    return float(_continuation_values(as_law(dist), as_count(n, "n"))[-1])


def optimal_shares(dist: Distribution, n: int) -> Floats:
    """The shares with the highest limit ratio on this distribution.

    They are the chances that the best stopping rule stops at each draw.

    Examples
    --------
    >>> sf.optimal_shares(stats.uniform(), 3).round(4).tolist()
    [0.375, 0.3125, 0.3125]
    """
    law = as_law(dist)
    waiting = _continuation_values(law, as_count(n, "n"))[-2::-1]
    return shares_from_thresholds([*law.survival(waiting), 1])


def hill_kertz(n: int) -> float:
    """The share of the prophet's reward that n draws always allow.

    Computed from the recursion of Hill and Kertz (1982), to 1e-9, for n up
    to a million. The time is linear in n.

    Examples
    --------
    >>> round(sf.hill_kertz(2), 6)
    0.853553
    """
    n = as_count(n, "n")
    if n > _LARGEST_HILL_KERTZ:
        raise ValueError(
            f"n is {n:,}, above the limit of {_LARGEST_HILL_KERTZ:,}; "
            "kertz_constant() is within 1e-6 of the answer"
        )
    if n == 1:
        return 1.0
    power = (n - 1) / n

    def overshoot(a: float) -> float:
        e = 0.0
        for _ in range(n):
            e = (n * e**power + a) / (n - 1)
        return e - 1

    return 1 / (1 + float(optimize.brentq(overshoot, 0.1, 0.4, xtol=1e-13)))


def kertz_constant() -> float:
    """The limit of `hill_kertz`, from the integral equation of Kertz (1986).

    Examples
    --------
    >>> round(sf.kertz_constant(), 6)
    0.74544
    """

    def overshoot(ratio: float) -> float:
        def integrand(y: float) -> float:
            return 1 / (y * (1 - math.log(y)) + 1 / ratio - 1)

        area, _ = integrate.quad(integrand, 0, 1, epsabs=1e-13, epsrel=1e-13)
        return float(area) - 1

    return float(optimize.brentq(overshoot, 0.6, 0.9, xtol=1e-14))
