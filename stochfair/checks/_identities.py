"""Identities, and forms whose sign can be read off."""

import random

import sympy as sp

from ._closed_forms import OPERATORS, closed_form, vanishes
from ._numbers import Expr, require_small_numbers, shown, sign
from ._verdict import CheckFailed

_VALUES = sp.sympify("[0, 1, 2, 3, 4, 5, 6, 9, -1, -2, -7, 3/7, 9/7, -5/11]")


def _points(symbols: set[Expr]) -> list[dict[Expr, Expr]]:
    """Small values that fit all that is assumed of the symbols."""
    chooser, columns = random.Random(0), []
    for symbol in sorted(symbols, key=str):
        fits = [x for x in _VALUES if sp.check_assumptions(x, symbol)]
        chooser.shuffle(fits)
        columns.append([(symbol, x) for x in (fits * 12)[:12]])
    return [dict(x) for x in dict.fromkeys(zip(*columns, strict=False))]


def _difference(sides: Expr, point: dict[Expr, Expr]) -> str:
    """How the sides differ at the point, if they do. Raise if undefined."""
    require_small_numbers(sides, point)
    left, right = closed_form(sides.subs(point))
    sign(left)  # two equal sides may still be undefined, or infinite
    differ = sign(left - right)
    return f"the sides are {shown(left)} and {shown(right)}" if differ else ""


def require_identity(lhs: Expr, rhs: Expr) -> None:
    """Raise unless the sides agree wherever both are defined."""
    sides, doubts = sp.Tuple(lhs, rhs), []
    # Points can only refute, or show that the claim is about something.
    points = _points(sides.free_symbols) or [{}]
    for point in points:
        try:
            difference = _difference(sides, point)
        except (CheckFailed, TypeError, ValueError) as doubt:
            doubts.append(str(doubt))
            continue
        where = ", ".join(f"{key} = {x}" for key, x in point.items())
        if difference:
            raise CheckFailed(f"at {where} " * bool(point) + difference)
        if not sides.free_symbols:
            return
    unknown = sides.free_symbols and sides.has(sp.Function, *OPERATORS)
    if len(doubts) == len(points) and (not unknown or "tower" in doubts[0]):
        raise CheckFailed(doubts[0])
    left, right = sides = closed_form(sides)
    for power in sides.atoms(sp.Pow):
        if power.exp.is_negative and vanishes(power.base):
            raise CheckFailed(f"it divides by {power.base}, which is 0")
    if not vanishes(left - right):
        raise CheckFailed(
            f"cannot decide whether {left - right} is 0; split it into cases "
            "or smaller steps, or give a range with on="
        )


def evident_sign(form: Expr) -> int:
    """1 if plainly positive, 0 if nonnegative, -1 if real, otherwise -2."""
    if not form.free_symbols:
        return sign(form)
    if form.is_Symbol:
        facts = (form.is_real, form.is_nonnegative, form.is_positive)
        return sum(map(bool, facts)) - 2
    if form.is_Add or form.is_Mul:
        signs = [evident_sign(part) for part in form.args]
        return max(signs) if form.is_Add and min(signs) >= 0 else min(signs)
    if form.is_Pow:
        base, power = evident_sign(form.base), form.exp
        if base > 0 and evident_sign(power) >= -1:
            return 1
        if power.is_Rational and power > 0 and (base == 0 or power.is_Integer):
            return 0 if base == -1 and power.is_even else base
    return -2
