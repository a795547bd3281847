"""The checks of the kind *proved* pass what is true, and nothing else."""

import random
import subprocess
import sys
from fractions import Fraction
from itertools import pairwise

import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from stochfair import checks
from stochfair.checks import CheckFailed

t, y = sp.symbols("t y")
a, b = sp.symbols("a b", real=True)
p = sp.Symbol("p", positive=True)
k = sp.Symbol("k", integer=True)
R, root2 = sp.Rational, sp.sqrt(2)
tiny = R(1, 10**30)
UNIT = (t, 0, 1)


@pytest.mark.parametrize(
    "expr",
    [
        0,
        t * (1 - t),
        (t - root2 + 1) ** 2,
        (t - R(1, 3)) ** 2 * (t - 1 / root2) ** 4,
        (t - root2 + 1) ** 2 + tiny,
        1 / (t + tiny),
        t**2 - 2 * (root2 - 1) * t + 3 - 2 * root2,
        sp.Min(t, 1 - t),
        sp.Abs(t - 1 / root2) - (t - 1 / root2),
        sp.Piecewise((t, t < R(1, 2)), (1 - t, True)),
        (t + root2 - 1) * (t + sp.sqrt(3)),
    ],
    ids=str,
)
def test_true_signs_pass(expr, capsys):
    checks.nonnegative("x", expr, UNIT)
    assert capsys.readouterr().out.startswith("proved x")


@pytest.mark.parametrize(
    ("expr", "witness"),
    [
        ((t - R(1, 3)) ** 2 - tiny, "at t = .*0.333333 it is -"),
        ((t - root2 + 1) ** 2 - tiny, "0.414214 it is -"),
        ((t - root2 + 1) * (t - root2 + 1 - tiny), "0.414214 it is -"),
        (t - tiny, "at t = 0 it is -"),
        (1 - tiny - t, "at t = 1 it is -"),
        (t * (t - tiny), "it is -"),
        (1 / (t - R(1, 3)) ** 2, "pole"),
        (1 / (t - 1 / root2) ** 2, "pole near t = 0.707107"),
        (1 / t, "pole at t = 0"),
        ((t**2 - R(1, 4)) / (t - R(1, 2)), "pole"),
        (root2 - R(14142135623730950488016887243, 10**28) + 0 * t, "it is -"),
        (sp.Piecewise((-1, sp.Eq(t, R(1, 3))), (1, True)), "1/3"),
        (sp.Piecewise((1, t < R(1, 3)), (1, t > R(1, 3))), "undefined"),
        (sp.Abs(t - 1 / root2) - tiny, "0.707107 it is -"),
        (sp.Max(t - R(1, 3), R(1, 3) - tiny - t), "it is -"),
        (t**2 + y**2, "y is left free"),
        (t + 0.5, "no floats"),
        (0.5, "no floats"),
        (sp.sin(t), "cannot decide"),
        (sp.sqrt(t - R(1, 2)), "cannot decide"),
        (1 + sp.I * t, "cannot decide"),
        ("t**2", "not exact"),
        (sp.nan, "undefined"),
        ([], "nothing"),
    ],
    ids=str,
)
def test_false_and_undecided_signs_fail_with_a_witness(expr, witness, capsys):
    with pytest.raises(CheckFailed, match=witness):
        checks.nonnegative("x", expr, UNIT)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("expr", "interval"),
    [
        (t, (t, 1, 0)),
        (t, (t, 0, 0.5)),
        (t, (t, 0, y)),
        (t**2, (t**2, 0, 1)),
        (10**40 - t, (t, 0, sp.oo)),
        (t**3, (t, -sp.oo, 1)),
        (sp.Abs(p), (p, -1, 1)),
        (root2 - 1 - t, (t, 0, root2 - 1 + tiny)),
        (t**2, None),
        *(
            (u**2, (u, -1, 1))
            for fact in ("nonzero", "irrational", "extended_nonnegative")
            for u in [sp.Symbol("u", **{fact: True})]
        ),
    ],
    ids=str,
)
def test_bad_intervals_fail(expr, interval):
    with pytest.raises(CheckFailed):
        checks.nonnegative("x", expr, interval)


@pytest.mark.parametrize("bits", [40, 60, 300, 500])
def test_exp_is_enclosed_to_the_last_bit(bits):
    x = R(1, 2**bits)
    with pytest.raises(CheckFailed, match="it is -"):
        checks.positive("x", 1 + x - sp.exp(x) + sp.exp(-1000))
    checks.positive("x", sp.exp(x) - 1 - x - sp.exp(-1000))


def test_a_logarithm_keeps_its_base():
    with pytest.raises(CheckFailed):
        checks.positive("x", sp.log(2, 10, evaluate=False) - R(1, 2))
    checks.positive("x", R(1, 2) - sp.log(2, 10))


def test_numbers_too_long_to_print_are_still_decided():
    gap = 1 / sp.E - (1 - R(1, 2000)) ** 2000
    checks.positive("x", gap, statement="So.")
    with pytest.raises(CheckFailed, match="it is -"):
        checks.positive("x", -gap)


def test_positive_fails_on_a_touch():
    checks.positive("x", (t - root2 + 1) ** 2 + tiny, UNIT)
    for expr in ((t - root2 + 1) ** 2, t, 0):
        with pytest.raises(CheckFailed):
            checks.positive("x", expr, UNIT)


roots = st.builds(
    lambda whole, part: R(whole, 4) + part * root2 / 4,
    st.integers(-2, 6),
    st.integers(-1, 1),
)


@given(
    st.lists(st.tuples(roots, st.integers(1, 2)), max_size=3),
    st.sampled_from([1, -1]),
)
def test_verdict_on_an_expanded_product_matches_its_factors(factors, lead):
    product = lead * sp.prod([(t - root) ** power for root, power in factors])
    cuts = sorted({0, 1, *(root for root, _ in factors if 0 < root < 1)})
    middles = [R(1, 2) * (x + z) for x, z in pairwise(cuts)]
    true = all(sp.sympify(product).subs(t, x) > 0 for x in middles)
    try:
        checks.nonnegative("x", sp.expand(product), UNIT)
        passed = True
    except CheckFailed:
        passed = False
    assert passed == true


@given(st.fractions(0, 1, max_denominator=10**6), st.integers(1, 80))
def test_no_dip_is_too_narrow(where, depth):
    square = sp.expand((t - R(where) / root2) ** 2)
    checks.nonnegative("x", square, UNIT)
    with pytest.raises(CheckFailed):
        checks.nonnegative("x", square - R(1, 10**depth), UNIT)


cubic = t**3 + t - R(9, 10)  # irreducible, and 0 near 0.639
quintic = t**5 + root2 * t - 1


@pytest.mark.parametrize(
    "expr",
    [
        sp.Min(t**3 + R(1, 10), 1 - t),
        sp.Max(cubic, -2 * cubic),
        sp.Abs(quintic) + sp.Abs(cubic) - tiny,
        sp.Max(cubic, tiny - cubic) - tiny / 2,
        sp.Abs(cubic) + sp.Abs(cubic + tiny) - tiny,
        sp.Piecewise((1 / cubic, cubic > tiny), (0, True)),
        sp.Piecewise((-1, sp.Eq(cubic, 0) & (t < R(1, 2))), (1, True)),
    ],
    ids=str,
)
def test_branches_may_change_at_roots_of_any_degree(expr):
    checks.nonnegative("x", expr, UNIT)


@pytest.mark.parametrize(
    ("expr", "witness"),
    [
        (sp.Max(cubic, -cubic) - tiny, "at t = 0.639.* it is -"),
        (sp.Abs(quintic) - tiny, "at t = 0.634.* it is -"),
        (sp.Piecewise((-1, sp.Eq(cubic**2, 0)), (1, True)), "it is negative"),
        (sp.Piecewise((1, cubic < 0), (2, cubic > 0)), "undefined near"),
        (1 / sp.Abs(quintic), "pole near"),
        (sp.Piecewise((1 / cubic, cubic >= 0), (0, True)), "pole near"),
        (sp.Piecewise((-1, (cubic > 0) & (cubic < tiny)), (1, True)), "is -1"),
    ],
    ids=str,
)
def test_a_failure_at_a_root_of_high_degree_is_found(expr, witness):
    with pytest.raises(CheckFailed, match=witness):
        checks.nonnegative("x", expr, UNIT)


@pytest.mark.parametrize("side", [1, -1])
def test_a_piece_that_holds_only_at_a_cut_is_judged_there(side):
    root = R(str(sp.nsolve(cubic, 0.6, prec=60)))  # far nearer than tiny

    def spike(offset):
        piece = side * (t - root) + offset
        return sp.Piecewise((piece, sp.Eq(cubic, 0)), (1, True))

    checks.positive("x", spike(tiny), UNIT)
    with pytest.raises(CheckFailed, match="near t = 0.639.* it is negative"):
        checks.nonnegative("x", spike(-tiny), UNIT)


@pytest.mark.parametrize(
    ("expr", "witness"),
    [
        (t**100 - t + R(1, 2), "at t = .* it is -"),
        ((t**2 - R(2, 10**80)) ** 2, "near t = 1.41421e-40 it is 0"),
        ((3 * t - 1) ** 2 * (t**2 - 3) ** 2, "at t = 1/3 .* it is 0"),
    ],
    ids=["a value below 0", "a tiny root", "a rational root"],
)
def test_the_witness_is_the_plainest_and_in_its_place(expr, witness):
    with pytest.raises(CheckFailed, match=witness):
        checks.positive("x", expr, UNIT)


@pytest.mark.parametrize("unit", [sp.I, root2 * sp.I, sp.pi])
def test_a_coefficient_must_be_real_and_algebraic(unit):
    with pytest.raises(CheckFailed, match="real algebraic coefficients"):
        checks.nonnegative("x", unit * t**2 + 1, (t, -sp.oo, sp.oo))


def test_a_constant_piece_need_not_be_algebraic():
    def spike(height):
        return sp.Piecewise((height, sp.Eq(t, R(1, 2))), (1, True))

    checks.positive("x", spike(sp.pi - 3), UNIT)
    with pytest.raises(CheckFailed, match="at t = 1/2"):
        checks.positive("x", spike(3 - sp.pi), UNIT)


def test_a_root_is_told_from_its_conjugates():
    # The cut t**3 = 2 - sqrt(2) shares its polynomial with t**3 = 2 + sqrt(2).
    cut, other = t**3 - 2 + root2, t**3 - 2 - root2
    spike = sp.Piecewise((other**2, sp.Eq(cut, 0)), (1, True))
    checks.positive("x", spike, (t, 0, sp.oo))
    with pytest.raises(CheckFailed, match="near t = 0.83.* it is 0"):
        checks.positive("x", sp.Abs(cut), (t, -sp.oo, sp.oo))


def _whole(poly):
    return [int(c) for c in poly.all_coeffs()]


def _least(pieces):
    """The minimum on [0, 1] of max(f, min(g, h)), in floating point."""
    f, g, h = pieces
    places = [0, 1]
    for poly in (f - g, f - h, g - h, *(piece.diff() for piece in pieces)):
        found = mpmath.polyroots(_whole(poly.sqf_part()), 500)
        places += [x.real for x in found if 0 < x.real < 1]
    values = (
        [mpmath.polyval(_whole(piece), x) for piece in pieces] for x in places
    )
    return min(max(u, min(v, w)) for u, v, w in values)


@pytest.mark.parametrize("seed", range(12))
def test_piecewise_verdict_flips_at_the_numerical_minimum(seed):
    draw = random.Random(seed).randint
    # f falls and the others rise, so the minimum is often at a crossing.
    pieces = [
        sp.Poly([way * draw(1, 9), *(draw(-4, 4) for _ in range(n)), c], t)
        for way, n, c in ((-2, 2, 3), (2, 3, 0), (2, 4, 1))
    ]
    with mpmath.workdps(60):
        least = R(str(_least(pieces)))
    f, g, h = (piece.as_expr() for piece in pieces)
    expr = sp.Max(f, sp.Min(g, h, evaluate=False), evaluate=False)
    checks.positive("x", expr - least + tiny, UNIT, "So.")
    with pytest.raises(CheckFailed, match="it is (-|negative)"):
        checks.nonnegative("x", expr - least - tiny, UNIT)


@pytest.mark.parametrize(
    "facts", [{"positive": True}, {"nonzero": True}, {"negative": True}]
)
def test_a_symbol_that_leaves_out_an_end_must_not_vanish(facts):
    u = sp.Symbol("u", **facts)
    interval = (u, -1, 0) if u.is_negative else (u, 0, 1)
    spike = sp.Piecewise((-1, sp.Eq(u, 0)), (1, True))
    with pytest.raises(CheckFailed, match="^x: cannot decide at u = 0"):
        checks.nonnegative("x", spike, interval)
    with pytest.raises(CheckFailed, match="declare it real"):
        checks.equal("x", spike, 1, on=interval)


def test_the_sign_of_a_positive_symbol_is_not_proved_at_zero():
    with pytest.raises(CheckFailed, match="simplified it away"):
        checks.positive("x", sp.sign(p), (p, 0, 1))
    checks.positive("x", sp.sign(p), (p, tiny, 1))
    checks.positive("x", 1, (p, 0, 1))  # sympy never touched this one


def test_a_verdict_owns_up_to_an_end_that_is_left_out(capsys):
    checks.nonnegative("x", p + sp.sign(p) - 1, (p, 0, 1))  # -1 at p = 0
    assert r"for $0 < p \le 1$" in capsys.readouterr().out
    checks.equal("x", p * sp.sign(p), p, "So.", on=(p, 0, sp.oo))
    assert r"for $p \ne 0$ as declared" in capsys.readouterr().out
    for u, low in ((p, tiny), (sp.Symbol("u", nonnegative=True), 0)):
        checks.nonnegative("x", u, (u, low, 1), "So.")
        assert capsys.readouterr().out.endswith("(exact root isolation)\n")


def test_a_positive_symbol_may_still_range_from_zero():
    share = (2 - p) / (2 - p**2)
    checks.nonnegative("x", share - share.subs(p, 2 - root2), (p, 0, 1))


surds = [sp.sqrt(prime) for prime in (2, 3, 5, 7, 11, 13)]
five = sum(surds[:5])


@pytest.mark.parametrize(
    ("expr", "cause"),
    [
        ((t - five / 20) ** 2, "unrelated roots"),
        (sum(x * t**i for i, x in enumerate(surds[:5])), "unrelated roots"),
        (t + sum(surds), "unrelated roots"),
        (sp.sqrt(sp.expand(five**2)) - five, "unrelated roots"),
        (t + 2 ** R(1, 10**6), "too high"),
        (1 - t**10**9, "too high a power"),
        (sp.exp(sp.exp(sp.exp(sp.exp(5)))), "tower of powers"),
        (sp.pi**sp.pi**sp.pi**sp.pi**sp.pi, "tower of powers"),
    ],
    ids=range(8),
)
def test_signs_that_would_stall_are_refused(expr, cause):
    with pytest.raises(CheckFailed, match=f"cannot decide.*{cause}"):
        checks.nonnegative("x", expr, UNIT if expr.has(t) else None)


def test_many_roots_are_decided_where_that_is_cheap():
    related = [sp.sqrt(n) for n in (2, 3, 6, 10, 15)]
    checks.positive("x", sp.Poly(related, t), UNIT)
    checks.positive("x", t + 2 ** R(1, 40), UNIT)
    checks.positive("x", sp.expand(five**2) - five**2 + tiny)
    steps = sum(1 / (sp.sqrt(n) + sp.sqrt(n + 1)) for n in range(1, 16))
    checks.equal("x", steps, 3)


@pytest.mark.parametrize(
    "side",
    [
        (k**2 + 9) ** (k**2 + 9) ** (k**2 + 9),
        2**2**2**2**2 ** (p + 2),
        2 ** (p + 10**10),
        sp.Pow(9, 9**9, evaluate=False),
        sp.factorial(sp.factorial(k**2 + 20)),
    ],
    ids=str,
)
def test_towers_that_would_stall_are_refused(side):
    with pytest.raises(CheckFailed, match="cannot decide.*tower of powers"):
        checks.equal("x", side, side)


@pytest.mark.parametrize("height", [4, 5])
@pytest.mark.parametrize("turn", [1, -1])
def test_a_false_claim_about_a_tower_does_not_stall_in_print(height, turn):
    tower = t + 2
    for _ in range(height):
        tower = sp.exp(tower)
    with pytest.raises(CheckFailed, match="the sides are|tower of powers"):
        checks.equal("x", tower**turn, t)


def test_a_tower_is_decided_where_some_point_is_small():
    checks.equal("x", p**p**p * p, p ** (p**p + 1))
    with pytest.raises(CheckFailed, match="the sides are"):
        checks.equal("x", k**k**k, k**k**k + 1)


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (Fraction(1, 2), R(2, 4)),
        (sp.sqrt(3 + 2 * root2), 1 + root2),
        ((t + y) ** 2, t**2 + 2 * t * y + y**2),
        (1 / (1 - t) + 1 / (1 + t), 2 / (1 - t**2)),
        (sp.sqrt(p**2), p),
        (sp.log(4), 2 * sp.log(2)),
        (sp.Sum(1 / (k * (k + 1)), (k, 1, sp.oo)), 1),
        (sp.Max(1 / a, 1),) * 2,
        ({"one": [t, 1]}, {"one": [t, 1]}),
    ],
    ids=str,
)
def test_true_identities_pass(lhs, rhs, capsys):
    checks.equal("x", lhs, rhs)
    assert capsys.readouterr().out.startswith("proved x")


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (root2, root2 + R(1, 10**3000)),
        (sp.exp(sp.pi * sp.sqrt(163)), 640320**3 + 744),
        (t, t + tiny * y),
        (sp.sqrt(a**2), a),
        (sp.sqrt(t * y), sp.sqrt(t) * sp.sqrt(y)),
        (sp.Max(a, -1000), a),
        (sp.Piecewise((1, sp.Eq(a, R(1, 1000))), (0, True)), 0),
        (sp.floor(p / 1000), 0),
        (t, sp.Symbol("t", positive=True)),
        (0.5, 0.5),
        (sp.Float(1) * t, t),
        (sp.oo, sp.oo),
        (sp.nan, sp.nan),
        (1 / ((t + 1) ** 2 - t**2 - 2 * t - 1),) * 2,
        ([1, 2], [1]),
        ({"a": 1}, {"b": 1}),
        ([], []),
        (None, None),
        (sp.Sum(1 / ((k - 3) * (k - 2)), (k, 0, sp.oo)), -R(1, 3)),
        (sp.MatrixSymbol("A", 2, 2),) * 2,
    ],
    ids=lambda side: str(side)[:30],
)
def test_false_and_undecided_identities_fail(lhs, rhs):
    with pytest.raises(CheckFailed):
        checks.equal("x", lhs, rhs)


def test_a_failed_identity_shows_a_point():
    with pytest.raises(CheckFailed, match="^square: at t = .* the sides are"):
        checks.equal("square", (t + 1) ** 2, t**2 + 1)


def test_identity_on_an_interval_holds_only_there():
    checks.equal("x", sp.Abs(t), t, on=UNIT)
    for lhs, rhs in (
        (sp.Abs(t - tiny), t - tiny),
        (1 / t, 1 / t),
        (t, t + tiny),
    ):
        with pytest.raises(CheckFailed):
            checks.equal("x", lhs, rhs, on=UNIT)


@settings(max_examples=15)
@given(st.lists(st.integers(-9, 9), min_size=2, max_size=4), st.integers(0, 6))
def test_any_changed_coefficient_breaks_an_identity(coefficients, power):
    square = (
        sum(c * (t + root2 * y) ** k for k, c in enumerate(coefficients)) ** 2
    )
    checks.equal("x", square, sp.expand(square))
    with pytest.raises(CheckFailed):
        checks.equal("x", square, sp.expand(square) + tiny * t**power)


@pytest.mark.parametrize(
    ("expr", "form"),
    [
        (a * b, a * b),
        (t**2, t**2),  # t may be complex
        (a**3, a**3),
        (1 / a**2, 1 / a**2),
        (p - 1, p - 1),
        ((a + sp.I) ** 2, (a + sp.I) ** 2),
        (a**2 - tiny, a**2),
    ],
    ids=str,
)
def test_a_certificate_must_be_plain_and_equal(expr, form):
    with pytest.raises(CheckFailed):
        checks.certificate("x", expr, form)


def test_checks_still_raise_when_python_drops_asserts():
    program = """
import sympy as sp, stochfair as sf
from stochfair import checks
t, coin = sp.Symbol("t"), sf.Estimate.of([True, False] * 500)
words = dict(witness="", repair="", outcome="")
for check in (
    lambda: checks.equal("x", t, t + 1),
    lambda: checks.nonnegative("x", -t, (t, 0, 1)),
    lambda: checks.positive("x", 0),
    lambda: checks.certificate("x", -1, 1),
    lambda: checks.enumerated("x", [1], lambda x: (x, 0), ""),
    lambda: checks.computed("x", 1.0, 2.0, "", tol=0.1),
    lambda: checks.simulated("x", coin, 0.9, "", within=0.2),
    lambda: checks.refuted("x", 1, 1, "", **words),
):
    try:
        check()
    except checks.CheckFailed:
        print("raised")
"""
    command = [sys.executable, "-O", "-c", program]
    result = subprocess.run(
        command, capture_output=True, text=True, check=True
    )
    assert result.stdout.split() == ["raised"] * 8
