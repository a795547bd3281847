"""Counts of agents, items and trials: whole, matching, and within limits."""

import math
import sys
from numbers import Integral
from typing import Any

_MOST_VALUES = 50_000_000


def as_count(number: Any, name: str, least: int = 1) -> int:
    whole = isinstance(number, Integral) and not isinstance(number, bool)
    if not whole or number < least:
        raise ValueError(
            f"{name} is {number!r}; pass an integer that is at least {least}"
        )
    if int(number) > sys.maxsize:
        raise ValueError(
            f"{name} is about 10^{math.log10(int(number)):.0f}, above the "
            f"limit of {sys.maxsize:.1e} that an array can count"
        )
    return int(number)


def require_agents(name: str, have: int, n: int) -> None:
    if have != n:
        raise ValueError(
            f"{name} is for {have} agents, but there are {n}; give one entry "
            "for each agent"
        )


def limit_n(n: int, limit: int, advice: str) -> None:
    if n > limit:
        raise ValueError(f"n is {n:,}, above the limit of {limit:,}; {advice}")


def require_room(n: int, m: int) -> None:
    """Refuse an instance whose values or n-by-n utilities would not fit."""
    if (size := n * max(n, m)) > _MOST_VALUES:
        raise ValueError(
            f"n = {n:,} and m = {m:,} need {size:,} numbers for one instance, "
            f"above the limit of {_MOST_VALUES:,}; use fewer agents or items, "
            "or expected_ratio, which needs no instance"
        )
