"""Adaptive quadrature for monotone integrands, on many panels at once.

scipy's rules never look at the ends of a panel, so they can step over a cliff
there. Lobatto's rule does look, and a monotone function has no other place to
hide one.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.polynomial import Legendre

from ._validation import Floats

Function: TypeAlias = Callable[[Floats], Floats]

_DEGREE = 7
_LEGENDRE = Legendre.basis(_DEGREE)
_ROOTS = np.concatenate([[-1], _LEGENDRE.deriv().roots().real, [1]])
_NODES = (_ROOTS + 1) / 2
_WEIGHTS = 1 / (_DEGREE * (_DEGREE + 1) * _LEGENDRE(_ROOTS) ** 2)

_PANEL_TOLERANCE = 1e-14
_TOTAL_TOLERANCE = 1e-7
_MOST_PANELS = 50_000


def panel_areas(function: Function, left: Floats, right: Floats) -> Floats:
    width = right - left
    heights = function(left[..., None] + width[..., None] * _NODES)
    areas: Floats = width * (heights * _WEIGHTS).sum(axis=-1)
    return areas


def refine(function: Function, edges: Floats) -> tuple[Floats, Floats]:
    """Split panels until each is resolved; return the edges and areas."""
    left, right = edges[:-1], edges[1:]
    whole = panel_areas(function, left, right)
    scale = whole.sum()
    starts, areas = [], []
    while left.size:
        middle = (left + right) / 2
        first = panel_areas(function, left, middle)
        second = panel_areas(function, middle, right)
        error = np.abs(first + second - whole)
        split = error > _PANEL_TOLERANCE * scale
        if split.sum() > _MOST_PANELS or not np.isfinite(error).all():
            if not error.sum() <= _TOTAL_TOLERANCE * scale:
                raise ValueError(
                    "dist has a survival function too noisy to integrate; "
                    "give it an accurate sf, or truncate its tail"
                )
            split[:] = False
        starts.append(left[~split])
        areas.append((first + second)[~split])
        left = np.concatenate([left[split], middle[split]])
        right = np.concatenate([middle[split], right[split]])
        whole = np.concatenate([first[split], second[split]])
    start, area = np.concatenate(starts), np.concatenate(areas)
    order = np.argsort(start, kind="stable")
    return np.append(start[order], edges[-1]), area[order]
