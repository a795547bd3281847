import io

import numpy as np
import pytest
from scipy import stats

import stochfair as sf
from stochfair.arguments import _display

UNIFORM = stats.uniform()


def to_the_first(values):
    return np.zeros(values.shape[1], dtype=int)


@pytest.mark.parametrize("chance", [0.5, 0.95, 0.99])
def test_the_answer_has_the_exact_chance(chance):
    # Agent 1 values every item at 1, and envies just when agent 0, who wants
    # each with chance 0.4, gets more than half.
    def sampler(size, rng):
        return np.where(rng.random((size, 1)) < 0.4, [2, 1], [0, 1])

    def exact(m):
        return stats.binom.cdf(m // 2, m, 0.4)

    m = sf.items_needed(sf.MaxWelfare(), sampler, n=2, chance=chance)
    fewest = next(k for k in range(2, 1000, 2) if exact(k) >= chance)
    assert isinstance(m, int)
    assert m % 2 == 0
    assert fewest <= m <= 1.4 * fewest


@pytest.mark.parametrize(
    ("rule", "dist"),
    [
        (sf.MirrorPick(), UNIFORM),
        (sf.Ranking(), [UNIFORM, stats.expon(), stats.randint(1, 6)]),
    ],
)
def test_a_fresh_run_passes_there_and_fails_well_below(rule, dist):
    m = sf.items_needed(rule, dist, n=3)
    there, below = (
        sf.simulate(rule, dist, n=3, m=size, trials=20_000, rng=1).envy_free
        for size in (m, m // 6 * 3)
    )
    assert m % 3 == 0
    assert below.high < 0.95 < there.low


def test_the_limit_itself_is_tried():
    def late(values):
        m = values.shape[1]
        return np.arange(m) % 2 if m >= 22 else to_the_first(values)

    same = sf.Joint(lambda size, rng: np.ones((size, 2)), n=2)
    assert sf.items_needed(late, same, n=2, limit=23) == 22
    with pytest.raises(ValueError, match="up to 20 items"):
        sf.items_needed(late, same, n=2, limit=21)


def test_a_hopeless_rule_is_given_up_after_few_trials():
    drawn = []

    def sampler(size, rng):
        drawn.append(size)
        return rng.random((size, 2))

    with pytest.raises(ValueError, match="up to 100,000 items"):
        sf.items_needed(sf.Pick(0.5), sampler, n=2)
    assert sum(drawn) < 2e7


@pytest.mark.parametrize(
    "bad", [{"chance": 1}, {"chance": 1 - 1e-9}, {"limit": 1}, {"n": 0}]
)
def test_a_bad_argument_is_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} is"):
        sf.items_needed(sf.Ranking(), UNIFORM, **{"n": 2, **bad})


def test_one_bar_covers_the_search(monkeypatch):
    monkeypatch.setattr(_display, "_DELAY_SECONDS", 0)
    monkeypatch.setattr("sys.stderr", screen := io.StringIO())
    sf.items_needed(sf.Ranking(), UNIFORM, n=2)
    assert not screen.getvalue()
    sf.items_needed(sf.Ranking(), UNIFORM, n=2, progress=True)
    assert "trials" in screen.getvalue()
