"""How good and how fair an allocation is."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ._validation import Bools, Floats, Ints, as_owners, as_values

_EPSILON = float(np.finfo(float).eps)


def rounding(values: ArrayLike) -> float:
    """The relative error that rounding can leave in a bundle's worth."""
    array = np.asarray(values)
    coarse = array.dtype.kind == "f" and array.dtype.itemsize < 8
    stored = float(np.finfo(array.dtype).eps) if coarse else _EPSILON
    return stored + _EPSILON * int(array.shape[-1])


def as_allocation(values: ArrayLike, owners: ArrayLike) -> tuple[Floats, Ints]:
    array = as_values(values)
    return array, as_owners(owners, array.shape)


def _bundle_numbers(owners: Ints, n: int) -> Ints:
    """Number every trial's bundles apart, so that one pass serves all."""
    trials = math.prod(owners.shape[:-1])
    offsets = n * np.arange(trials).reshape(*owners.shape[:-1], 1)
    return (owners + offsets).ravel()


def bundle_worths(values: Floats, owners: Ints) -> Floats:
    """`utilities`, for arrays that are already validated."""
    # Not a matrix product: its sums could depend on the number of threads.
    *trials, n, _ = values.shape
    bundles = _bundle_numbers(owners, n)
    worths = np.empty((*trials, n, n))
    for agent in range(n):
        row = values[..., agent, :].ravel()
        sums = np.bincount(bundles, row, minlength=math.prod(trials) * n)
        worths[..., agent, :] = sums.reshape(*trials, n)
    return worths


def own_worths(worths: Floats) -> Floats:
    return np.diagonal(worths, axis1=-2, axis2=-1)


def envies(worths: Floats, error: float) -> Bools:
    """[i, k]: agent i prefers k's bundle by more than rounding explains."""
    return worths * (1 - error) > own_worths(worths)[..., None]


def has_fair_share(worths: Floats, error: float) -> Bools:
    fair_shares: Floats = worths.mean(axis=-1)
    return own_worths(worths) >= fair_shares * (1 - error)


def utilities(values: ArrayLike, owners: ArrayLike) -> Floats:
    """What each agent thinks each bundle is worth.

    Parameters
    ----------
    values : array of shape (..., n, m)
    owners : integer array of shape (..., m), with agents numbered from 0

    Returns
    -------
    array of shape (..., n, n)
        Entry [i, k] is agent i's value for agent k's bundle.

    Examples
    --------
    >>> sf.utilities([[5, 1, 2], [4, 3, 3]], [0, 1, 1]).tolist()
    [[5.0, 3.0], [4.0, 6.0]]
    """
    return bundle_worths(*as_allocation(values, owners))


def welfare(values: ArrayLike, owners: ArrayLike) -> Floats:
    """The sum over items of the owner's value, for each trial.

    Examples
    --------
    >>> print(sf.welfare([[5, 1, 2], [4, 3, 3]], [0, 1, 1]))
    11.0
    """
    array, owner = as_allocation(values, owners)
    owned = np.take_along_axis(array, owner[..., None, :], axis=-2)
    total: Floats = owned.sum(axis=(-2, -1))
    return total


def _for_all(holds: Bools, axes: tuple[int, ...]) -> Bools:
    verdict: Bools = holds.all(axis=axes)  # type: ignore[assignment]
    return verdict


def is_envy_free(values: ArrayLike, owners: ArrayLike) -> Bools:
    """Whether no agent strictly prefers another's bundle, for each trial.

    A gap that floating-point rounding could explain is not envy.

    Examples
    --------
    >>> print(sf.is_envy_free([[0.3, 0.1, 0.2], [0, 1, 1]], [0, 1, 1]))
    True
    """
    worths = utilities(values, owners)
    return _for_all(~envies(worths, rounding(values)), (-2, -1))


def is_ef1(values: ArrayLike, owners: ArrayLike) -> Bools:
    """Whether taking one item from an envied bundle always ends the envy.

    Examples
    --------
    >>> print(sf.is_ef1([[2, 2, 2], [1, 1, 1]], [0, 1, 1]))
    True
    """
    array, owner = as_allocation(values, owners)
    n = array.shape[-2]
    bundles = _bundle_numbers(owner, n)
    # Zero the best item of each other bundle: subtracting it from the sum
    # afterwards would lose the small items beside a huge one.
    trimmed = array.copy()
    for agent in range(n):
        row = array[..., agent, :].flatten()
        order = np.lexsort((-row, bundles))
        best = order[np.unique(bundles[order], return_index=True)[1]]
        row[best[bundles[best] % n != agent]] = 0
        trimmed[..., agent, :] = row.reshape(owner.shape)
    worths = bundle_worths(trimmed, owner)
    return _for_all(~envies(worths, rounding(values)), (-2, -1))


def is_proportional(values: ArrayLike, owners: ArrayLike) -> Bools:
    """Whether every agent gets 1/n of their value for all the items.

    Examples
    --------
    >>> print(sf.is_proportional([[2, 2, 2], [1, 1, 1]], [0, 1, 1]))
    False
    """
    worths = utilities(values, owners)
    return _for_all(has_fair_share(worths, rounding(values)), (-1,))
