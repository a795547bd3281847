"""The quotas and thresholds that shares induce."""

import numpy as np

from ..arguments._shares import ExactShares, Shares, as_shares, as_thresholds
from ..arguments._sizes import as_count
from ..arguments._validation import Floats, Ints


def reach_and_thresholds(shares: Floats) -> tuple[Floats, Floats]:
    """The part of the items that reaches each agent, and the part taken."""
    reach = np.cumsum(shares[::-1])[::-1]
    taken = np.divide(shares, reach, out=np.ones(len(shares)), where=reach > 0)
    return reach, taken


def quotas(shares: Shares, m: int) -> Ints:
    """Pick's bundle sizes, whose running totals round down.

    Fractions and sympy numbers are taken exactly. A float is taken as the
    number it stands for, so 0.29 of 100 is 29.

    References
    ----------
    Definition 3.4.

    Examples
    --------
    >>> sf.quotas(0.29, 100).tolist()
    [29, 71]
    >>> sf.quotas([1 / 3, 1 / 3, 1 / 3], 8).tolist()
    [2, 3, 3]
    """
    return ExactShares(shares).quotas(as_count(m, "m", least=0))


def thresholds(shares: Shares) -> Floats:
    """The thresholds s: each share over the shares still unspent.

    Where nothing is left the formula reads 0/0, and the threshold is 1.

    References
    ----------
    Lemma 3.6, and Definition 3.5.

    Examples
    --------
    >>> sf.thresholds([0.25, 0.375, 0.375]).tolist()
    [0.25, 0.5, 1.0]
    """
    return reach_and_thresholds(as_shares(shares))[1]


def shares_from_thresholds(s: Shares) -> Floats:
    """The chance that each agent gets an item under the thresholds s.

    References
    ----------
    Definition 3.5, and Lemma 3.6.

    Examples
    --------
    >>> sf.shares_from_thresholds([0.25, 0.5, 1]).tolist()
    [0.25, 0.375, 0.375]
    """
    taken = as_thresholds(s)
    reach: Floats = np.cumprod(np.append(1.0, 1 - taken[:-1]))
    return taken * reach
