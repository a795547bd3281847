"""One interface over scipy's frozen, new-style and discrete distributions.

Every formula in the book is an integral of w(P(X > x)) over x >= 0, for some
*tail weight* w that rises from w(0) = 0. A Law computes those integrals.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from ._quadrature import (
    Function,
    area_above,
    panel_areas,
    refine,
    require_falling,
)
from ._validation import Floats

Distribution: TypeAlias = Any

# Beyond this upper quantile a tail weight is linear, to rounding error.
_FAR_TAIL = 1e-13
_MOST_ATOMS = 2**20


def _suffix_sums(terms: Floats, beyond: float) -> Floats:
    return np.cumsum(np.append(terms, beyond)[::-1])[::-1]


class Law(ABC):
    """A validated distribution of values."""

    has_atoms: bool

    def __init__(self, dist: Distribution) -> None:
        self.dist = dist
        self.new_style = hasattr(dist, "iccdf")
        self.low, self.high = map(float, dist.support())

    def sample(
        self, shape: tuple[int, ...], rng: np.random.Generator
    ) -> Floats:
        if self.new_style:
            return np.asarray(self.dist.sample(shape, rng=rng), dtype=float)
        return np.asarray(self.dist.rvs(size=shape, random_state=rng), float)

    def _scipy(self, frozen: str, new_style: str, at: ArrayLike) -> Floats:
        method = getattr(self.dist, new_style if self.new_style else frozen)
        with np.errstate(all="ignore"):
            try:
                return np.asarray(method(at), dtype=float)
            except TypeError:
                if new_style not in ("icdf", "iccdf") or not self.new_style:
                    raise
                # scipy 1.17 trips on some families' extreme quantiles.
                return np.asarray(method(at, method="inversion"), dtype=float)

    def survival(self, x: ArrayLike) -> Floats:
        """P(X > x)."""
        return np.clip(self._scipy("sf", "ccdf", x), 0, 1)

    def value_at(self, upper: ArrayLike) -> Floats:
        """The least x with P(X > x) <= upper."""
        return self._scipy("isf", "iccdf", upper)

    def cdf(self, x: ArrayLike) -> Floats:
        """P(X <= x). Many distributions find it far faster than `survival`."""
        return np.clip(self._scipy("cdf", "cdf", x), 0, 1)

    def quantile(self, lower: ArrayLike) -> Floats:
        """The least x with P(X <= x) >= lower."""
        return self._scipy("ppf", "icdf", lower)

    def upper_quantiles(self, x: Floats, rng: np.random.Generator) -> Floats:
        """One minus the quantile of x: uniform when x is a draw."""
        return self.survival(x)

    @property
    @abstractmethod
    def _panels(self) -> tuple[Floats, Floats]:
        """Edges from 0, and the area under the survival curve between."""

    @abstractmethod
    def _area(self, left: Floats, right: Floats) -> Floats:
        """The area under the survival curve, within one panel."""

    @abstractmethod
    def _weighted_area(self, weight: Function, kinks: ArrayLike) -> float:
        """The tail integral, as far as the panels go."""

    def _far_area(self) -> float:
        """No mesh reaches the end of a heavy tail, but the mean knows it."""
        area = float(self._panels[1].sum())
        missing = float(self.dist.mean()) - area
        return missing if missing > 1e-12 * area else 0.0

    @cached_property
    def _area_beyond(self) -> Floats:
        """The area to the right of each edge."""
        edges, areas = self._panels
        far = self._far_area() if edges[-1] < self.high else 0.0
        return _suffix_sums(areas, far)

    @property
    def mean(self) -> float:
        return float(self._area_beyond[0])

    def integral(self, weight: Function, kinks: ArrayLike = ()) -> float:
        """The integral of weight(P(X > x)), which bends at the kinks."""
        slope = weight(np.array([_FAR_TAIL]))[0] / _FAR_TAIL
        far = float(slope * self._area_beyond[-1])
        return self._weighted_area(weight, kinks) + far

    def excess(self, x: ArrayLike) -> Floats:
        """E[max(X - x, 0)], for x >= 0."""
        edges = self._panels[0]
        start = np.clip(x, 0, edges[-1])
        end = np.searchsorted(edges, start)
        return self._area(start, edges[end]) + self._area_beyond[end]

    def top(self, share: ArrayLike) -> Floats:
        """The part of the mean that the top `share` of the draws carry."""
        share = np.asarray(share, dtype=float)
        cut = np.clip(self.value_at(share), 0, self._panels[0][-1])
        return np.where(share > 0, share * cut + self.excess(cut), 0.0)


class _Continuous(Law):
    has_atoms = False

    @cached_property
    def _panels(self) -> tuple[Floats, Floats]:
        tail = np.geomspace(_FAR_TAIL, 0.05, 40)
        upper = np.concatenate([tail, np.linspace(0.1, 0.9, 17), 1 - tail])
        edges = np.append(self.value_at(upper), [0, self.low, self.high])
        edges = np.unique(edges[np.isfinite(edges) & (edges >= 0)])
        require_falling(self.survival, edges)
        return refine(self.survival, edges)

    def _far_area(self) -> float:
        """From the quantiles, as scipy's mean may be a poor quadrature."""
        edges, areas = self._panels
        start = float(self.survival(edges[-1])) or _FAR_TAIL
        far = area_above(self.value_at, start, 1e-12 * areas.sum())
        if self.new_style or far < 1e-12 * areas.sum():
            return far
        # An old-style family often has an exact mean but coarse far quantiles.
        by_mean = super()._far_area()
        return by_mean if far / 2 < by_mean < 2 * far else far

    def _area(self, left: Floats, right: Floats) -> Floats:
        return panel_areas(self.survival, np.asarray(left), np.asarray(right))

    def _weighted_area(self, weight: Function, kinks: ArrayLike) -> float:
        edges = self._panels[0]
        bends = self.value_at(kinks) if np.size(kinks) else np.empty(0)
        edges = np.union1d(edges, bends[(bends > 0) & (bends < edges[-1])])
        _, areas = refine(lambda x: weight(self.survival(x)), edges)
        return float(areas.sum())


class _Discrete(Law):
    has_atoms = True

    @cached_property
    def _listed(self) -> bool:
        return hasattr(getattr(self.dist, "dist", self.dist), "xk")

    @property
    def _shifted(self) -> bool:
        """scipy's pmf and rvs go wrong under a `loc` that is not whole."""
        return self.low % 1 != 0

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """The atoms, and P(X >= atom) with the mass past the last after it."""
        if self._listed:
            family: Any = getattr(self.dist, "dist", self.dist)
            atoms = family.xk + (self.low - family.xk[0])
            masses = family.pk / family.pk.sum()
            return atoms.astype(float), _suffix_sums(masses, 0.0)
        first = max(self.low, float(self.quantile(1e-15)))
        nudge = 0.5 if self._shifted else 0
        for count in (2**8, 2**14, _MOST_ATOMS):
            atoms = first + np.arange(min(count, self.high - first + 1))
            beyond = float(super().survival(atoms[-1] + nudge))
            if beyond < _FAR_TAIL:
                break
        if beyond < 1e-6 and self._shifted:
            return atoms, np.append(super().survival(atoms - nudge), beyond)
        if beyond < 1e-6:
            masses = self._scipy("pmf", "pmf", atoms)
            return atoms, np.minimum(_suffix_sums(masses, beyond), 1)
        # Too many atoms to list: merge neighbours, a second-order error.
        last = float(super().value_at(1e-12))
        steps = np.unique(np.geomspace(1, last - first + 1, count).round())
        ends = np.append(first - 1, first - 1 + steps)
        return (ends[:-1] + 1 + ends[1:]) / 2, super().survival(ends + nudge)

    def sample(
        self, shape: tuple[int, ...], rng: np.random.Generator
    ) -> Floats:
        # With a list, scipy would compare every draw with every atom.
        if self._listed or self._shifted:
            return self.value_at(rng.random(shape))
        return super().sample(shape, rng)

    def survival(self, x: ArrayLike) -> Floats:
        atoms, at_least = self._table
        return np.minimum(at_least[np.searchsorted(atoms, x, "right")], 1)

    def value_at(self, upper: ArrayLike) -> Floats:
        atoms, at_least = self._table
        # The slack keeps a quantile that lands on a step from slipping off it.
        level = np.asarray(upper, dtype=float) * (1 + 1e-14)
        return np.asarray(atoms[np.searchsorted(-at_least[1:-1], -level)])

    def upper_quantiles(self, x: Floats, rng: np.random.Generator) -> Floats:
        above = self.survival(x)
        mass = self.survival(np.nextafter(x, -np.inf)) - above
        return above + mass * rng.random(x.shape)

    @cached_property
    def _panels(self) -> tuple[Floats, Floats]:
        edges = np.union1d([0.0], self._table[0])
        return edges, self._area(edges[:-1], edges[1:])

    def _area(self, left: Floats, right: Floats) -> Floats:
        return (right - left) * self.survival(left)

    def _weighted_area(self, weight: Function, kinks: ArrayLike) -> float:
        edges = self._panels[0]
        heights = weight(self.survival(edges[:-1]))
        return float((np.diff(edges) * heights).sum())


def _is_discrete(dist: Distribution) -> bool:
    if hasattr(dist, "iccdf"):  # scipy does not export the new base classes
        bases = {base.__name__ for base in type(dist).__mro__}
        return "DiscreteDistribution" in bases
    return isinstance(getattr(dist, "dist", dist), stats.rv_discrete)


def _is_very_heavy(law: Law) -> bool:
    near, far = law.value_at([1e-4, 1e-7]) - law.low
    return bool(far > 500 * near)


def _has_finite_mean(law: Law) -> bool:
    if law.high < np.inf:
        return True
    if not law.has_atoms and (law.new_style or _is_very_heavy(law)):
        # A quadrature, or a formula outside its range, gives a finite mean
        # even to a tail that falls no faster than 1/x.
        near, far = law.survival([1e50, 1e100])
        if 0 < 0.999e-50 * near < far < near / 2:
            return False
    return bool(np.isfinite(law.dist.mean()))


@lru_cache(maxsize=32)
def _checked_law(dist: Distribution, name: str) -> Law:
    try:
        law = _Discrete(dist) if _is_discrete(dist) else _Continuous(dist)
    except TypeError:
        raise ValueError(
            f"{name} needs one number for each of its parameters, as in "
            "scipy.stats.beta(2, 5)"
        ) from None
    if np.isnan(law.low):
        raise ValueError(f"{name} has invalid parameters; see its scipy page")
    if law.low < 0:
        raise ValueError(
            f"{name} has support down to {law.low:g}, but values cannot be "
            "negative; shift it or truncate it at 0"
        )
    if not _has_finite_mean(law):
        raise ValueError(
            f"{name} has no finite mean; truncate it or use a lighter tail"
        )
    if law.has_atoms and law.mean == 0:
        raise ValueError(f"{name} is always 0; give it some positive mass")
    return law


def as_law(dist: Distribution, name: str = "dist") -> Law:
    inverts = hasattr(dist, "isf") or hasattr(dist, "iccdf")
    if not (inverts and hasattr(dist, "support")):
        raise ValueError(
            f"{name} is a {type(dist).__name__}; pass one scipy.stats "
            "distribution, such as scipy.stats.uniform(), or wrap samples "
            "in stochfair.empirical"
        )
    return _checked_law(dist, name)


def as_laws(dists: Sequence[Distribution], name: str = "dists") -> list[Law]:
    if not isinstance(dists, Sequence) or not dists:
        raise ValueError(f"{name} must list one distribution for each agent")
    return [as_law(dist, f"{name}[{i}]") for i, dist in enumerate(dists)]
