"""Mechanisms that see only how each agent ranks the items."""

from functools import lru_cache

import numpy as np

from ..arguments._labels import PerAgent, reorder_by_name, split_labels
from ..arguments._validation import Floats, Ints, as_choice, as_weights
from ..distributions._law import Law
from ..distributions._scipy import as_laws
from ..theory._weights import equalizing_weights
from ._base import Mechanism, PerAgentRule, brief
from ._ties import row_starts, worst_to_best


def _scored(bids: Floats, scores: Floats, rng: np.random.Generator) -> Floats:
    """Replace each agent's bids, from worst to best, by their `scores`."""
    scored = np.empty(bids.shape)
    scored.ravel()[worst_to_best(bids, rng) + row_starts(bids)] = scores
    return scored


class Ranking(Mechanism):
    """Each item goes to the agent who ranks it highest.

    It is Bayesian incentive compatible when all values are i.i.d. An agent's
    equal bids are ranked at random.

    If several agents rank an item equally high, the paper gives it to the
    earlier, which can leave the last with nothing when items are few. With
    ``ties="random"`` nobody is favoured; welfare and incentives are the same.

    References
    ----------
    Algorithm 1 and Theorem 4.1.

    Examples
    --------
    >>> sf.Ranking()([[3, 2, 1], [10, 20, 30]]).tolist()
    [0, 0, 1]
    """

    _ties = "earlier"

    def __init__(self, *, ties: str = "earlier") -> None:
        self._ties = as_choice(ties, "ties", ("earlier", "random"))
        self._shown = ("ties='random'",) if ties == "random" else ()

    def _allocate(self, bids: Floats, rng: np.random.Generator) -> Ints:
        trials, n, m = bids.shape
        scores = _scored(bids, np.arange(m, dtype=float), rng)
        if self._ties == "random":
            top = 2 ** (63 - m.bit_length() - n.bit_length())
            for agent in range(n):
                lots = rng.integers(top, size=trials * m).reshape(trials, m)
                scores[:, agent] += lots / (2 * top)
        return np.asarray(scores.argmax(axis=1))


@lru_cache(maxsize=1)  # a simulation asks again for every chunk
def _stand_ins(laws: tuple[Law, ...], m: int) -> Floats:
    upper = np.arange(m, 0, -1) / (m + 1)
    return np.stack([law.value_at(upper) for law in laws])


class WeightedRanking(PerAgentRule):
    """Ranking for agents with unlike distributions.

    Agent i's rank t stands for the value at quantile 1 - t/(m + 1) of
    ``dists[i]``, and each item goes to the highest weighted stand-in. The
    `weights` are positive, and by default ``equalizing_weights(dists)``. For
    either argument, a dict or a Series is matched with the agents by name.

    References
    ----------
    Algorithm 2 and Theorem A.1.

    Examples
    --------
    >>> rule = sf.WeightedRanking([stats.uniform(), stats.uniform(0, 100)])
    >>> rule([[0.9, 0.5, 0.1], [10, 50, 90]]).tolist()
    [0, 0, 1]
    """

    def __init__(
        self, dists: PerAgent, weights: PerAgent | None = None
    ) -> None:
        laws, agents = as_laws(dists), split_labels(dists)[0]
        names, entries = split_labels(
            equalizing_weights(dists) if weights is None else weights
        )
        weights = as_weights(
            reorder_by_name(entries, names, agents, "weights")
        )
        self._entries = {"dists": laws, "weights": weights}
        self._labels = {"dists": agents, "weights": agents or names}
        self._require_size(len(laws), 1)
        self._shown = (f"weights={brief(weights, agents or names)}",)

    @property
    def weights(self) -> Floats:
        """Each agent's multiplier."""
        return np.array(self._entries["weights"])

    def _allocate(self, bids: Floats, rng: np.random.Generator) -> Ints:
        values = _stand_ins(tuple(self._entries["dists"]), bids.shape[2])
        scores = _scored(bids, self.weights[:, None] * values, rng)
        # Weights come from a root finder, so scores this close are a tie.
        best = scores >= scores.max(axis=1, keepdims=True) * (1 - 1e-12)
        return np.asarray(best.argmax(axis=1))
