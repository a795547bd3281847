"""The faults that `make mutants` plants."""

from typing import NamedTuple


class Fault(NamedTuple):
    """Text to replace: in a file of the package, or else in the chapter."""

    chapter: str
    what: str
    old: str
    new: str
    file: str | None = None

    @property
    def name(self) -> str:
        return f"{self.chapter}, {self.what}"


_QUOTA_OFF_BY_ONE = (
    "quota off by one",
    "math.floor(m * (total + self._slack))",
    "math.floor(m * (total + self._slack)) + 1",
    "_shares.py",
)
_WORST_ITEMS = (
    "worst items picked",
    "top_items(offered.reshape",
    "top_items(-offered.reshape",
    "mechanisms/_pick.py",
)
_TIES_BY_INDEX = (
    "ties by index",
    "shuffle = rng.permuted(items, axis=1)",
    "shuffle = items",
    "mechanisms/_ties.py",
)
_NO_VETO = (
    "one agent can force a trade",
    "> first[:, 0]) & (",
    "> first[:, 0]) | (",
    "mechanisms/_exchange.py",
)
_LOW_THRESHOLDS = (
    "thresholds too low",
    "np.divide(shares, reach,",
    "np.divide(shares**1.1, reach**1.1,",
    "_shares.py",
)
_LOW_BEST_WELFARE = (
    "best of n - 1 draws",
    "max_weight(upper, n))",
    "max_weight(upper, max(n - 1, 1)))",
    "theory/_prophet.py",
)
_ORDER_IGNORED = (
    "wrong agent picks first",
    "order=[first, 1 - first]",
    "order=[1 - first, first]",
    "mechanisms/_knife.py",
)

FAULTS = [
    Fault("01", "wrong noise term", "delta / 6 * (", "delta / 5 * ("),
    Fault(
        "01",
        "wrong share of high draws",
        "sp.Rational(3, 4) * 2",
        "sp.Rational(2, 3) * 2",
    ),
    Fault("01", *_NO_VETO),
    Fault(
        "01",
        "wrong q in the distribution",
        "q = 2 - math.sqrt(2)",
        "q = 0.5",
        "_distributions.py",
    ),
    Fault(
        "02",
        "refusals swapped",
        '{"agent 1": tau, "agent 2": 1 - tau}',
        '{"agent 1": 1 - tau, "agent 2": tau}',
    ),
    Fault("02", "Jensen used from h = 1", "(w, 2, sp.oo)", "(w, 1, sp.oo)"),
    Fault("02", *_NO_VETO),
    Fault("03", "wrong sign in the tail", "takes + passes", "takes - passes"),
    Fault(
        "03",
        "c too high by 1e-30",
        "(2 + root2) / 4, 1 -",
        "(2 + root2) / 4 + sp.Rational(1, 10**30), 1 -",
    ),
    Fault("03", *_QUOTA_OFF_BY_ONE),
    Fault("03", *_WORST_ITEMS),
    Fault("04", "wrong bound on bundles", "2 * offered + C", "offered + C"),
    Fault("04", *_LOW_THRESHOLDS),
    Fault("04", *_WORST_ITEMS),
    Fault(
        "04",
        "margins ignore passing over",
        "passed_over[:, None], law.mean",
        "law.mean, law.mean",
        "theory/_limits.py",
    ),
    Fault(
        "05",
        "wrong multiplier",
        "S = tail + margin / 4",
        "S = tail + margin / 5",
    ),
    Fault(
        "05",
        "wrong sign in the margin",
        "margin = kept - left",
        "margin = kept + left",
    ),
    Fault("05", *_WORST_ITEMS),
    Fault("05", *_QUOTA_OFF_BY_ONE),
    Fault(
        "06",
        "waiting is worth too little",
        "wait * wait +",
        "wait * wait / 2 +",
    ),
    Fault(
        "06",
        "thresholds in the wrong order",
        "[-2::-1]",
        "[:-1]",
        "theory/_prophet.py",
    ),
    Fault(
        "06",
        "strict thresholds",
        "None] + 1e-15",
        "None] - 1e-15",
        "mechanisms/_pick.py",
    ),
    Fault("06", *_QUOTA_OFF_BY_ONE),
    Fault(
        "07",
        "wrong constant in Kertz's equation",
        "y * (1 - mpmath.log(y))",
        "y * (2 - mpmath.log(y))",
    ),
    Fault(
        "07",
        "wrong power in the recursion",
        "power = (n - 1) / n",
        "power = (n - 1) / (n + 0.01)",
        "theory/_prophet.py",
    ),
    Fault("07", *_WORST_ITEMS),
    Fault(
        "08",
        "guarantee too high",
        "sp.Rational(n + 1, 2 * n)",
        "sp.Rational(n + 2, 2 * n)",
    ),
    Fault(
        "08",
        "guarantee too low",
        "sp.Rational(n + 1, 2 * n)",
        "sp.Rational(n, 2 * n)",
    ),
    Fault("08", *_QUOTA_OFF_BY_ONE),
    Fault("08", *_WORST_ITEMS),
    Fault("09", "wrong win chance", "((m - k + 1) / m)", "((m - k) / m)"),
    Fault("09", "wrong constant in DKW", "2 * sp.exp(-2 * m", "2 * sp.exp(-m"),
    Fault("09", *_TIES_BY_INDEX),
    Fault(
        "09",
        "worst rank wins",
        "np.arange(bids.shape[2]), bids",
        "np.arange(bids.shape[2])[::-1], bids",
        "mechanisms/_ranking.py",
    ),
    Fault(
        "10", "wrong density", "(1 - y / w) * 2 * y", "(1 - y / w) * 3 * y**2"
    ),
    Fault(
        "10",
        "weights ignored",
        "self._weights[:, None] * values",
        "values",
        "mechanisms/_ranking.py",
    ),
    Fault(
        "10",
        "weights ignored by MaxWelfare",
        "bids * self._weights[:, None]",
        "bids",
        "mechanisms/_baselines.py",
    ),
    Fault(
        "10",
        "wrong stand-in quantile",
        "np.arange(m, 0, -1) / (m + 1)",
        "np.arange(m, 0, -1) / (m + 2)",
        "mechanisms/_ranking.py",
    ),
    Fault(
        "11", "wrong sign in the welfare", "+ b) - overlap", "+ b) + overlap"
    ),
    Fault("11", *_ORDER_IGNORED),
    Fault(
        "11",
        "knife without slack",
        "target = 1 / n + _as",
        "target = 1 / n + 0 * _as",
        "mechanisms/_knife.py",
    ),
    Fault(
        "11",
        "correlation ignored",
        "partial(_copula_rows, laws, root)",
        "partial(_copula_rows, laws, np.eye(len(laws)))",
        "_joint.py",
    ),
    Fault("12", "promise too high", "10_000) - 5,", "10_000) + 1,"),
    Fault(
        "12",
        "wrong tail",
        "formula = sp.Min(r, u * R)",
        "formula = sp.Min(r, u * R**2)",
    ),
    Fault(
        "12",
        "programme stops early",
        "_GAP = 1e-6",
        "_GAP = 1e-2",
        "theory/_prior_free.py",
    ),
    Fault("12", *_LOW_BEST_WELFARE),
    Fault("13", "wrong order statistics", "(2 * (m + 1))", "(2 * m + 1)"),
    Fault("13", *_QUOTA_OFF_BY_ONE),
    Fault(
        "14",
        "films drawn apart",
        "rng.choice(stars.T, size)",
        "rng.permuted(rng.choice(stars.T, size), axis=0)",
    ),
]
