"""The sign of a piecewise rational function on an interval, exactly.

The interval is cut wherever a branch changes or a numerator or denominator
could vanish. Between two cuts the sign cannot change, so one exact evaluation
there settles the whole gap. Nothing depends on how finely anything is sampled.
"""

from functools import cmp_to_key
from itertools import combinations, pairwise

import sympy as sp

from ._numbers import Expr, shown, sign
from ._verdict import CheckFailed

_BRANCHING = (sp.Abs, sp.Min, sp.Max, sp.Piecewise)


def _is_before(a: Expr, b: Expr) -> bool:
    if a.is_infinite or b.is_infinite:
        return bool(a != b and (a == -sp.oo or b == sp.oo))
    return sign(b - a) > 0


def _polynomial(expr: Expr, t: Expr) -> Expr:
    try:
        poly = sp.Poly(expr, t, extension=True)
    except sp.PolynomialError:
        poly = None
    if poly is None or not (poly.domain.is_Numerical and poly.domain.is_Exact):
        raise CheckFailed(
            f"cannot decide: {expr} is not a polynomial in {t} with algebraic "
            "coefficients; substitute to make it one, or give a certificate"
        )
    return poly


def _rational_multiple(poly: Expr) -> Expr:
    """A polynomial over the rationals with every root that this one has."""
    return poly.norm() if poly.domain.is_Algebraic else poly.set_domain(sp.QQ)


def _gap_points(expr: Expr, t: Expr, low: Expr, high: Expr) -> list[Expr]:
    """A rational in each gap that a polynomial's roots leave in the range."""
    cuts = _rational_multiple(_polynomial(expr, t))
    if cuts.is_zero:
        cuts = sp.Poly(1, t, domain=sp.QQ)
    for end in (low, high):
        if not end.is_infinite:
            cuts *= _rational_multiple(_polynomial(t - end, t))
    cuts, width = cuts.sqf_part(), sp.Rational(1, 16)
    while True:
        boxes = [box for box, _ in cuts.intervals(eps=width)]
        if all(left[1] < right[0] for left, right in pairwise(boxes)):
            break
        width **= 2
    points = [(left[1] + right[0]) / 2 for left, right in pairwise(boxes)]
    outer = [boxes[0][0] - 1, boxes[-1][1] + 1] if boxes else [sp.S.Zero]
    return [
        x
        for x in sorted(points + outer)
        if _is_before(low, x) and _is_before(x, high)
    ]


class _Branch:
    """Follows an expression's branches at one point.

    It notes the functions whose signs chose the branches, and every
    denominator on the way.
    """

    def __init__(self, t: Expr, point: Expr) -> None:
        self.t, self.point = t, point
        self.switches: list[Expr] = []
        self.denominators: list[Expr] = []

    def value(self, expr: Expr) -> Expr:
        return expr.xreplace({self.t: self.point})

    def _order(self, one: Expr, other: Expr) -> int:
        return sign(self.value(one - other))

    def _side(self, switch: Expr) -> int:
        self.switches.append(switch)
        return sign(self.value(switch))

    def _holds(self, condition: Expr) -> bool:
        if condition in (sp.true, sp.false):
            return bool(condition)
        if isinstance(condition, sp.Rel):
            side = self._side(self(condition.lhs) - self(condition.rhs))
            return bool(condition.func(side, 0))
        if isinstance(condition, sp.And | sp.Or | sp.Not | sp.ITE):
            return bool(condition.func(*map(self._holds, condition.args)))
        raise CheckFailed(f"cannot decide the condition {condition}")

    def __call__(self, expr: Expr) -> Expr:
        if isinstance(expr, sp.Piecewise):
            for piece, condition in expr.args:
                if self._holds(condition):
                    return self(piece)
            raise CheckFailed(f"it is undefined at {self.t} = {self.point}")
        if expr.is_Atom:
            return expr
        if not isinstance(expr, (sp.Add, sp.Mul, sp.Pow, *_BRANCHING)):
            raise CheckFailed(f"cannot decide: {expr} is not algebraic")
        parts = [self(part) for part in expr.args]
        if isinstance(expr, sp.Abs):
            return -parts[0] if self._side(parts[0]) < 0 else parts[0]
        if isinstance(expr, sp.Min | sp.Max):
            self.switches += [a - b for a, b in combinations(parts, 2)]
            order = cmp_to_key(self._order)
            return (min if isinstance(expr, sp.Min) else max)(parts, key=order)
        if expr.is_Pow and not expr.exp.is_Integer and expr.has(self.t):
            raise CheckFailed(
                f"cannot decide: {expr} is not a whole power; substitute to "
                "make it one, or give a certificate"
            )
        if expr.is_Pow and expr.exp.is_negative:
            if sign(self.value(parts[0])) == 0:
                raise CheckFailed(f"it has a pole at {self.t} = {self.point}")
            self.denominators.append(parts[0])
        return expr.func(*parts)


def _numerator(expr: Expr) -> Expr:
    return sp.fraction(sp.together(expr))[0]


def _root_between(expr: Expr, t: Expr, low: Expr, high: Expr) -> str | None:
    """Where a rational function vanishes strictly inside the range."""
    poly = _polynomial(_numerator(expr), t)
    if poly.is_zero:
        return "everywhere"
    # With repeated factors gone, every root is a change of sign.
    simple = poly.sqf_part().as_expr()
    points = _gap_points(simple, t, low, high)
    signs = [sign(simple.xreplace({t: x})) for x in points]
    for (a, before), (b, after) in pairwise(zip(points, signs, strict=True)):
        if before != after:
            for _ in range(40):
                middle = (a + b) / 2
                same = sign(simple.xreplace({t: middle})) == before
                a, b = (middle, b) if same else (a, middle)
            return f"near {t} = {float(b):.6g}"
    return None


def _branch_change(switch: Expr, t: Expr, low: Expr, high: Expr) -> Expr:
    """A point strictly inside the range where the switch is 0, or None."""
    poly = _polynomial(_numerator(switch), t)
    if poly.is_zero or not _root_between(switch, t, low, high):
        return None
    for factor, _ in poly.factor_list()[1]:
        if factor.degree() <= 2:
            for root in sp.roots(factor):
                real = root.is_real
                if real and _is_before(low, root) and _is_before(root, high):
                    return root
    raise CheckFailed(f"cannot decide where {switch} changes sign")


def _require_at(expr: Expr, t: Expr, point: Expr, strict: bool) -> None:
    branch = _Branch(t, point)
    value = branch.value(branch(expr))
    if sign(value) < strict:
        raise CheckFailed(f"at {t} = {shown(point)} it is {shown(value)}")


def _require_inside(
    expr: Expr, t: Expr, low: Expr, high: Expr, strict: bool
) -> None:
    branch = _Branch(t, _gap_points(sp.S.One, t, low, high)[0])
    smooth = branch(expr)
    for switch in branch.switches:
        if (cut := _branch_change(switch, t, low, high)) is not None:
            _require_at(expr, t, cut, strict)
            _require_inside(expr, t, low, cut, strict)
            _require_inside(expr, t, cut, high, strict)
            return
    for denominator in branch.denominators:
        if where := _root_between(denominator, t, low, high):
            raise CheckFailed(f"it has a pole {where}")
    for point in _gap_points(_numerator(smooth), t, low, high):
        _require_at(smooth, t, point, strict)
    if strict and (where := _root_between(smooth, t, low, high)):
        raise CheckFailed(f"it is 0 {where}")


def _true_inside(low: Expr, high: Expr) -> dict[str, bool]:
    """All that sympy may assume of a point strictly inside the range."""
    fact = "real"
    if not _is_before(low, sp.S.Zero):
        fact = "positive"
    elif not _is_before(sp.S.Zero, high):
        fact = "negative"
    return dict(sp.Dummy(**{fact: True}).assumptions0)


def require_sign(
    expr: Expr, t: Expr, low: Expr, high: Expr, strict: bool
) -> None:
    """Raise unless expr >= 0, or > 0 if strict, for all t in [low, high]."""
    if not isinstance(t, sp.Symbol):
        raise CheckFailed(f"{t!r} is not a symbol; pass (symbol, low, high)")
    if extra := (expr.free_symbols - {t}) | (low + sp.I * high).free_symbols:
        names = ", ".join(sorted(map(str, extra)))
        raise CheckFailed(f"cannot decide: the symbol {names} is left free")
    if not _is_before(low, high):
        raise CheckFailed(f"[{low}, {high}] is empty or a single point")
    # sympy has already simplified with the symbol's assumptions.
    if not t.assumptions0.items() <= _true_inside(low, high).items():
        raise CheckFailed(
            f"{t} was declared with assumptions that fail on [{low}, {high}]"
        )
    for end in (low, high):
        if not end.is_infinite:
            _require_at(expr, t, end, strict)
    _require_inside(expr, t, low, high, strict)
