"""Truthful fair division under stochastic valuations.

Values are arrays of shape (..., n, m): n agents, m items, and any leading axes
for trials. An allocation is an integer array (..., m) of owners, from 0.
"""

from ._distributions import empirical, hard_distribution
from ._enumeration import largest_gain, win_counts
from ._estimates import Estimate, growth_exponent
from ._expected import expected_ratio
from ._incentives import Manipulation, find_manipulation
from ._joint import GaussianCopula, Joint
from ._measures import (
    is_ef1,
    is_envy_free,
    is_proportional,
    utilities,
    welfare,
)
from ._pareto import pareto_factor
from ._report import Report, allocate
from ._shares import quotas, shares_from_thresholds, thresholds
from ._simulation import Run, simulate, sweep
from .mechanisms._baselines import MaxWelfare, RoundRobin
from .mechanisms._exchange import Exchange, Menu, PickingExchange
from .mechanisms._knife import HalfValuePick, MovingKnife
from .mechanisms._pick import Pick, QuantileThreshold
from .mechanisms._ranking import Ranking, WeightedRanking
from .theory._envy_free import envy_free_shares
from .theory._half_value import half_value_quantile
from .theory._limits import (
    envy_margins,
    limit_ratio,
    smallest_margin,
    worst_case_ratio,
)
from .theory._prior_free import hardest_distribution, prior_free_shares
from .theory._prophet import (
    expected_max,
    hill_kertz,
    kertz_constant,
    optimal_shares,
    stopping_value,
)
from .theory._weights import equalizing_weights

__all__ = [
    "Estimate",
    "Exchange",
    "GaussianCopula",
    "HalfValuePick",
    "Joint",
    "Manipulation",
    "MaxWelfare",
    "Menu",
    "MovingKnife",
    "Pick",
    "PickingExchange",
    "QuantileThreshold",
    "Ranking",
    "Report",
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
    "is_ef1",
    "is_envy_free",
    "is_proportional",
    "kertz_constant",
    "largest_gain",
    "limit_ratio",
    "optimal_shares",
    "pareto_factor",
    "prior_free_shares",
    "quotas",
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
