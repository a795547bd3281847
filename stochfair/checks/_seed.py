"""The one source of randomness for the chapters."""

import os

import numpy as np


def chapter_rng(chapter: int) -> np.random.Generator:
    """A chapter's generator. Set ``STOCHFAIR_SEED`` for fresh draws.

    Examples
    --------
    >>> checks.chapter_rng(3).random() == checks.chapter_rng(3).random()
    True
    """
    seed = os.environ.get("STOCHFAIR_SEED", "").strip() or "0"
    if not seed.isdecimal():
        raise ValueError(
            f"STOCHFAIR_SEED is {seed!r}; set it to a whole number, such as 7"
        )
    return np.random.default_rng([int(seed), chapter])
