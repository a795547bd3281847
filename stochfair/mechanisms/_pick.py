"""Pick, and the threshold rule that it resembles when items are many."""

from collections.abc import Sequence

import numpy as np

from .._laws import Distribution, as_law
from .._shares import ExactShares, Shares, as_thresholds
from .._validation import Floats, Ints, as_count, as_list, require_agents
from ._base import Mechanism, brief
from ._ties import top_items


class Pick(Mechanism):
    """Agents take turns, once each, to take their favourites of what is left.

    This is Pick-r of Definition 3.4. It is truthful in dominant strategies.

    Parameters
    ----------
    shares : number or sequence
        The part of the items taken at each turn; see `quotas`. One number r
        means (r, 1 - r).
    order : sequence of int, optional
        The agent who has each turn. The default is 0, 1, ..., n - 1.

    Examples
    --------
    >>> sf.Pick(0.5)([[9, 1, 8, 2], [9, 9, 9, 9]]).tolist()
    [0, 1, 0, 1]
    """

    def __init__(
        self, shares: Shares, *, order: Sequence[int] | None = None
    ) -> None:
        self._exact = ExactShares(shares)
        agents = range(len(self.shares))
        turns = agents if order is None else as_list(order, "order", "agents")
        self._order = tuple(as_count(i, "an entry of order", 0) for i in turns)
        if sorted(self._order) != list(agents):
            raise ValueError(
                f"order is {list(turns)}; list each of the agents 0 to "
                f"{agents[-1]} once"
            )

    @property
    def shares(self) -> Floats:
        """The part of the items taken at each turn."""
        return self._exact.floats

    @property
    def order(self) -> tuple[int, ...]:
        """The agent who has each turn."""
        return self._order

    def _require_size(self, n: int, m: int) -> None:
        require_agents("shares", len(self.shares), n)

    def _allocate(self, bids: Floats, rng: np.random.Generator) -> Ints:
        trials, n, m = bids.shape
        quotas = self._exact.quotas(m)
        *turns, last = np.flatnonzero(quotas)
        owners = np.full(trials * m, self._order[last], dtype=np.intp)
        left = np.arange(trials * m)
        for turn in turns:
            agent = self._order[turn]
            offered = bids[:, agent].ravel()
            if len(left) < len(offered):
                offered = offered.take(left)
            chosen = top_items(offered.reshape(trials, -1), quotas[turn], rng)
            owners[left.compress(chosen.ravel())] = agent
            if turn != turns[-1]:
                left = left.compress(~chosen.ravel())
        return owners.reshape(trials, m)

    def __repr__(self) -> str:
        usual = self._order == tuple(sorted(self._order))
        order = "" if usual else f", order={list(self._order)}"
        return f"Pick({brief(self.shares)}{order})"


class QuantileThreshold(Mechanism):
    """Each item goes to the first agent i who has it in their top s[i].

    This is QT-s of Definition 3.5. A bid on an atom of `dist` gets a random
    quantile within that atom.

    Parameters
    ----------
    s : number or sequence
        One part for each agent, ending in 1. One number s means (s, 1).
    dist : scipy.stats distribution
        The distribution in which quantiles are measured.

    Examples
    --------
    >>> rule = sf.QuantileThreshold([0.25, 1], stats.uniform())
    >>> rule([[0.9, 0.1, 0.8], [0.5, 0.5, 0.5]]).tolist()
    [0, 1, 0]
    """

    def __init__(self, s: Shares, dist: Distribution) -> None:
        self._s = as_thresholds(s)
        self._law = as_law(dist)

    def _require_size(self, n: int, m: int) -> None:
        require_agents("s", len(self._s), n)

    def _allocate(self, bids: Floats, rng: np.random.Generator) -> Ints:
        upper = self._law.upper_quantiles(bids[:, :-1], rng)
        accepts = np.ones(bids.shape, dtype=bool)
        # The slack keeps a bid exactly on its threshold from rounding off it.
        accepts[:, :-1] = upper <= self._s[:-1, None] + 1e-15
        first: Ints = accepts.argmax(axis=1)
        return first

    def __repr__(self) -> str:
        return f"QuantileThreshold({brief(self._s)})"
