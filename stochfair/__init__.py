"""Truthful fair division under stochastic valuations.

Values are arrays of shape (..., n, m): n agents, m items, and any leading axes
for trials. An allocation is an integer array (..., m) of owners, from 0.
"""

import sys as _sys

from .distributions._bands import hard_distribution
from .distributions._discrete import empirical
from .distributions._joint import GaussianCopula, Joint
from .files._read import read_values
from .incentives._enumeration import interim_gain, largest_gain, win_counts
from .incentives._search import Manipulation, find_manipulation
from .measures._measures import (
    is_ef1,
    is_envy_free,
    is_proportional,
    pareto_factor,
    utilities,
    welfare,
)
from .mechanisms._baselines import MaxWelfare, QuantileThreshold, RoundRobin
from .mechanisms._blocks import MirrorPick, PickAndDeal, RotatingPick
from .mechanisms._exchange import Exchange, Menu, PickingExchange
from .mechanisms._expected import expected_ratio
from .mechanisms._pick import HalfValuePick, MovingKnife, Pick
from .mechanisms._ranking import Ranking, WeightedRanking
from .simulation._estimates import Estimate, growth_exponent
from .simulation._simulate import Run, items_needed, simulate, sweep
from .tables._allocate import allocate
from .tables._report import Report
from .theory._envy import envy_free_shares, envy_margins, smallest_margin
from .theory._shares import quotas, shares_from_thresholds, thresholds
from .theory._weights import equalizing_weights
from .theory._welfare import (
    expected_max,
    half_value_quantile,
    limit_ratio,
    optimal_shares,
    stopping_value,
)
from .theory._worst_case import (
    hardest_distribution,
    hill_kertz,
    kertz_constant,
    prior_free_shares,
    worst_case_ratio,
)

__all__ = [
    "Estimate",
    "Exchange",
    "GaussianCopula",
    "HalfValuePick",
    "Joint",
    "Manipulation",
    "MaxWelfare",
    "Menu",
    "MirrorPick",
    "MovingKnife",
    "Pick",
    "PickAndDeal",
    "PickingExchange",
    "QuantileThreshold",
    "Ranking",
    "Report",
    "RotatingPick",
    "RoundRobin",
    "Run",
    "WeightedRanking",
    "allocate",
    "empirical",
    "envy_free_shares",
    "envy_margins",
    "equalizing_weights",
    "expected_max",
    "expected_ratio",
    "find_manipulation",
    "growth_exponent",
    "half_value_quantile",
    "hard_distribution",
    "hardest_distribution",
    "hill_kertz",
    "interim_gain",
    "is_ef1",
    "is_envy_free",
    "is_proportional",
    "items_needed",
    "kertz_constant",
    "largest_gain",
    "limit_ratio",
    "optimal_shares",
    "pareto_factor",
    "prior_free_shares",
    "quotas",
    "read_values",
    "shares_from_thresholds",
    "simulate",
    "smallest_margin",
    "stopping_value",
    "sweep",
    "thresholds",
    "utilities",
    "welfare",
    "win_counts",
    "worst_case_ratio",
]

# Pickles from the first release name the private files of that day.
for _old in ("_estimates", "_incentives", "_report", "_simulation"):
    _sys.modules[f"{__name__}.{_old}"] = _sys.modules[__name__]
