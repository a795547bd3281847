"""What shares come to: quotas, thresholds, and welfare beside the best."""

import numpy as np
from scipy import optimize, special

from ..arguments._shares import ExactShares, Shares, as_shares, as_thresholds
from ..arguments._sizes import as_count, limit_n
from ..arguments._validation import Floats, Ints
from ..distributions._law import Distribution, Law
from ..distributions._scipy import as_law

_MOST_DRAWS = 10**7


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


def max_weight(upper: Floats, n: int | Floats) -> Floats:
    """The chance that the best of n draws is in the top `upper` part."""
    with np.errstate(divide="ignore"):
        return -np.expm1(n * np.log1p(-upper))


def best_of(law: Law, n: int) -> float:
    limit_n(n, _MOST_DRAWS, "floats cannot resolve quantiles that rare")
    return law.integral(lambda upper: max_weight(upper, n))


def expected_max(dist: Distribution, n: int) -> float:
    """The mean of the largest of n draws: the best welfare an item.

    References
    ----------
    Proposition 3.8, where it is the prophet's reward.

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

    References
    ----------
    Proposition 3.8.

    Examples
    --------
    >>> round(sf.stopping_value(stats.uniform(), 2), 9)
    0.625
    """
    return float(_continuation_values(as_law(dist), as_count(n, "n"))[-1])


def optimal_shares(dist: Distribution, n: int) -> Floats:
    """The shares with the highest limit ratio on this distribution.

    They are the chances that the best stopping rule stops at each draw.

    References
    ----------
    Proposition 3.8.

    Examples
    --------
    >>> sf.optimal_shares(stats.uniform(), 3).round(4).tolist()
    [0.375, 0.3125, 0.3125]
    """
    law = as_law(dist)
    waiting = _continuation_values(law, as_count(n, "n"))[-2::-1]
    return shares_from_thresholds([*law.survival(waiting), 1])


def pick_welfare(quotas: Ints, law: Law) -> float:
    """Each agent keeps the top `quota` of `left` fresh draws.

    Of those draws, B ~ Bin(left, u) lie in the top u of the distribution, and
    min(B, quota) of them are kept.
    """
    lefts = np.cumsum(quotas[::-1])[::-1]
    turns = [(t, k) for t, k in zip(quotas, lefts, strict=True) if 0 < t < k]

    def kept(upper: Floats) -> Floats:
        total: Floats = quotas[quotas > 0][-1] * upper  # the last keeps all
        for quota, left in turns:
            few = special.betaincc(quota, left - quota, upper)
            many = special.betainc(quota + 1, left - quota, upper)
            total += left * upper * few + quota * many
        return total

    return law.integral(kept, kinks=[quota / left for quota, left in turns])


def ranking_welfare(n: int, m: int, law: Law) -> float:
    """Ranking earns, an item, the best of K draws.

    K is the number of different faces in n throws of an m-sided die: the
    winning rank is the least of n uniform ranks, and n random positions in
    one sorted list of m draws hold K different draws.
    """
    faces = np.arange(1, min(n, m) + 1)
    chance = (faces == 1).astype(float)
    for _ in range(n - 1):
        fresh = chance * (1 - faces / m)
        chance = chance * faces / m + np.append(0, fresh[:-1])

    def best(upper: Floats) -> Floats:
        total = np.zeros_like(upper)
        for k in faces[chance > 1e-18]:
            total += chance[k - 1] * max_weight(upper, k)
        return total

    return m * law.integral(best)


def limit_welfare(shares: Floats, law: Law) -> float:
    reach, taken = reach_and_thresholds(shares)
    return float((reach * law.top(taken)).sum())


def limit_ratio(shares: Shares, dist: Distribution) -> float:
    """The welfare ratio that Pick tends to as the items grow.

    References
    ----------
    Lemma 3.6, part 2.

    Examples
    --------
    >>> round(sf.limit_ratio(0.5, stats.uniform()), 9)
    0.9375
    """
    share, law = as_shares(shares), as_law(dist)
    return limit_welfare(share, law) / best_of(law, len(share))


def half_value_quantile(dist: Distribution) -> float:
    """The quantile above which half of the mean lies.

    References
    ----------
    Appendix B, where it is τ.

    Examples
    --------
    >>> round(sf.half_value_quantile(stats.uniform()) ** 2, 9)
    0.5
    """
    law = as_law(dist)
    top = optimize.brentq(
        lambda share: law.top(share) / law.mean - 0.5, 0, 1, xtol=1e-14
    )
    return 1 - float(top)
