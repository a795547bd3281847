"""Order an agent's bids, breaking ties at random.

Random numbers are drawn only for the rows that hold a tie, so continuous
values pay for the test alone.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from ..arguments._validation import Bools, Floats, Ints

# Gives a fresh seed, so that no bid can shift the lots of another row or call.
# From one stream, a liar who knew the seed could feign a tie, use up some
# lots, and so change what a rival takes from another block.
FixedLots: TypeAlias = Callable[[], int]
Lots: TypeAlias = np.random.Generator | FixedLots


def top_items(rows: Floats, count: int, rng: Lots) -> Bools:
    """Mark the `count` highest entries of each row."""
    source = rng() if callable(rng) else rng
    if not count:
        return np.zeros(rows.shape, dtype=bool)
    cut = rows.shape[1] - count
    bar = np.partition(rows, cut, axis=1)[:, cut, None]
    chosen = rows >= bar
    if np.count_nonzero(chosen) > count * len(rows):
        tied = chosen.sum(axis=1) > count
        stream = np.random.default_rng(source)
        if stream is rng:
            lots = stream.random((tied.sum(), rows.shape[1]))
        else:
            lots = stream.random(rows.shape)[tied]
        lots += 2 * np.sign(rows[tied] - bar[tied])
        chosen[tied] = top_items(lots, count, stream)
    return chosen


def row_starts(rows: Floats | Ints) -> Ints:
    """Flat indices are several times faster than indices along an axis."""
    return np.arange(0, rows.size, rows.shape[-1]).reshape(*rows.shape[:-1], 1)


def _shuffle_ties(order: Ints, rises: Bools, rng: np.random.Generator) -> Ints:
    """Put each run of equal bids in the order that a shuffle gives them.

    Each item's key packs its run and its place in the shuffle. The keys all
    differ, so the fastest sort gives the same result on every processor.
    """
    m, starts = order.shape[1], row_starts(order)
    bits = m.bit_length()
    kind: Any = np.uint32 if bits <= 16 else np.uint64
    items = np.tile(np.arange(m), (len(order), 1))
    shuffle = rng.permuted(items, axis=1)
    places = np.empty(order.size, dtype=kind)
    places[shuffle + starts] = np.arange(m, dtype=kind)
    keys = places.take(order + starts)
    keys[:, 1:] |= np.cumsum(rises, axis=1, dtype=kind) << bits
    keys.sort(axis=1)
    keys &= (1 << bits) - 1
    return shuffle.ravel().take(keys.astype(np.intp) + starts)


def worst_to_best(bids: Floats, rng: np.random.Generator) -> Ints:
    """Each agent's items, from the lowest bid to the highest."""
    rows = bids.reshape(-1, bids.shape[-1])
    order = np.argsort(rows, axis=1)
    ascending = rows.ravel().take(order + row_starts(order))
    rises = ascending[:, 1:] != ascending[:, :-1]
    tied = ~rises.all(axis=1)
    if tied.any():
        order[tied] = _shuffle_ties(order[tied], rises[tied], rng)
    return order.reshape(bids.shape)
