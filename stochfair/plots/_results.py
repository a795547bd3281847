"""Ready-made figures of what `sf.allocate` and `sf.sweep` return."""

from itertools import cycle
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager, get_font

from ..tables._report import Report
from ._figures import COLOURS, PALETTE, deliver, figure

_WIDTH, _MARGIN, _LINE = 324, 8, 21  # in points
_FONT = "DejaVu Sans"  # comes with matplotlib
_NAME = {"size": 13, "weight": "bold"}
_ENVY = {"size": 10, "weight": "bold", "color": "#B2182B"}
_GAP: Any = {"fill": False, "edgecolor": _ENVY["color"], "linestyle": "--"}
_CAPTION = "Each bundle, as its owner values it. A dashed bar is their envy."
_PANELS = {"welfare_ratio": "welfare ratio", "envy_free": "chance of no envy"}
_LINES = ("o-", "s--", "^:", "D-.", "v-", "P--", "X:", "*-.")
_FIGURES = [y + end for y in _PANELS for end in ("", "_low", "_high")]


def _name(label: Any) -> str:
    text = " ".join(str(label).split())
    return text if len(text) <= 36 else f"{text[:24]}…{text[-11:]}"


def _worth(number: float) -> str:
    return f"{number:,.0f}" if 1e4 <= number < 1e12 else f"{number:.5g}"


def _fonts(text: str) -> list[str]:
    """The usual font, then any installed one with a letter that it lacks."""
    families, missing = [], set(map(ord, f" {text}"))
    for font in sorted(fontManager.ttflist, key=lambda x: x.name != _FONT):
        upright = (font.weight, font.style) == (400, "normal")
        if missing and upright and "Last Resort" not in font.name:
            found = missing.intersection(get_font(font.fname).get_charmap())
            families += [font.name] if found else []
            missing -= found
    return families


def _write(axes: Any, y: float, phrases: list[tuple[str, Any]]) -> float:
    """Set phrases in lines from height y, and return the last line's."""
    x = 0.0
    for words, style in phrases:
        if len(fonts := _fonts(words)) > 1:  # they may have no bold
            style = {**style, "weight": "normal"}
        text = axes.text(0, 0, words, family=fonts, parse_math=False, **style)
        width = text.get_window_extent().width * 72 / axes.figure.dpi
        if x and x + width > _WIDTH:
            x, y = 0, y + _LINE
        text.set_position((x + 3.3 if "bbox" in style else x, y))
        text.set_size(text.get_size() * min(_WIDTH / max(width, 1), 1))
        x += width + 11
    return y


def allocation(
    report: Report, *, caption: str | None = None, path: Any = None
) -> Figure:
    """Draw who gets what, its worth to them, and who envies whom.

    A notebook shows the figure, and a script prints it in words. It is saved
    if you give a `path`, such as "division.png" or "division.pdf", and is
    returned. It holds up to 30 agents and 300 items.

    Examples
    --------
    >>> report = sf.allocate([[9, 1], [2, 8]], sf.MaxWelfare())
    >>> drawn = plots.allocation(report)  # doctest: +ELLIPSIS
    Welfare 17 of a possible 17...
    """
    if not isinstance(report, Report) or not hasattr(report, "_values"):
        raise ValueError("report must come from this release's sf.allocate")
    if len(report.bundles) > 30 or len(report.owners) > 300:
        raise ValueError("report is too large: 30 agents and 300 items fit")
    canvas = Figure(((_WIDTH + 2 * _MARGIN) / 72, 1), 216, facecolor="white")
    axes, y = canvas.add_axes((0, 0, 1, 1)), -13.0
    scale = _WIDTH / (report.utilities.max(axis=None) or 1)
    for agent, row, colour in zip(
        report.bundles, report._values, cycle(PALETTE)
    ):
        value = dict(zip(report.owners.index, row, strict=True))
        items = sorted(report.bundles[agent], key=lambda item: -value[item])
        ends = np.cumsum([0, *(value[item] for item in items)])
        envy = [x[1:] for x in report.envy.to_numpy(object) if x[0] == agent]
        head = [(_name(agent), _NAME), (f"worth {_worth(ends[-1])}", {})]
        head += [(f"envies {_name(x)} by {_worth(d)}", _ENVY) for x, d in envy]
        head += [] if envy else [("envies no one", {"color": "#666666"})]
        y = _write(axes, y + 33, head) + 12
        ends = ends * scale
        axes.barh(y, np.diff(ends), 11, ends[:-1], fc=colour, ec="w", lw=0.8)
        axes.barh(y, [scale * gap for _, gap in envy[:1]], 9, ends[-1], **_GAP)
        box = {"boxstyle": "round", "fc": (colour, 0.18), "ec": "none"}
        tag = {"size": 11, "bbox": box}
        tags = [(f"{_name(x)}: {_worth(value[x])}", tag) for x in items]
        y = _write(axes, y + 22, tags or [("nothing", {"size": 11})])
    axes.set(xlim=(-_MARGIN, _WIDTH + _MARGIN), ylim=(y + 14, 0))
    axes.set_axis_off()
    canvas.set_figheight((y + 14) / 72)
    alt = " ".join(f"{x.rstrip('.')}." for x in repr(report).splitlines())
    return deliver(canvas, caption or _CAPTION, alt, path)


def sweep(
    results: pd.DataFrame, *, caption: str | None = None, path: Any = None
) -> Figure:
    """Draw welfare and envy against m, with intervals, from `sf.sweep`.

    The figure is shown, saved and returned as in `allocation`.

    Examples
    --------
    >>> results = sf.sweep(sf.Ranking(), stats.uniform(), n=2, m=9, trials=50)
    >>> drawn = plots.sweep(results)
    Welfare and chance of no envy against m, for Ranking().
    Simulated with n = 2. The bars are intervals.
    """
    if not isinstance(results, pd.DataFrame) or results.empty:
        raise ValueError("results must be a table from sf.sweep, with rows")
    if missing := sorted({"mechanism", "n", "m", *_FIGURES} - set(results)):
        raise ValueError(f"results lacks sf.sweep's columns {missing}")
    wide = results.m.max() >= 10 * results.m.min()
    panels = figure("items, $m$", *_PANELS.values(), logx=wide)
    if not wide:
        panels[0].locator_params("x", integer=True, min_n_ticks=1)
    lines = dict(zip(results.n.unique(), cycle(_LINES)))
    names, free = results.mechanism.map(str), dict(COLOURS)
    own = {x: free.pop(x.split("(")[0], None) for x in names.unique()}
    every = dict.fromkeys([*PALETTE, *COLOURS.values()])
    spare = cycle([x for x in every if x not in own.values()] or PALETTE)
    colours = {name: colour or next(spare) for name, colour in own.items()}
    for (name, n), group in results.groupby([names, "n"], sort=False):
        label = f"{name}, n = {n}" if len(lines) > 1 else name
        # Matplotlib would hide "_x", and set "$5 or $10" as maths.
        label = "\N{ZERO WIDTH SPACE}" + fill(label, 50).replace("$", r"\$")
        rows, colour = group.sort_values("m"), colours[name]
        for axes, y in zip(panels, _PANELS, strict=True):
            axes.plot(rows.m, rows[y], lines[n], c=colour, ms=4, label=label)
            axes.vlines(rows.m, rows[f"{y}_low"], rows[f"{y}_high"], colour)
    alt = f"Welfare and chance of no envy against m, for {', '.join(own)}."
    sizes = ", ".join(map(str, lines))
    caption = caption or f"Simulated with n = {sizes}. The bars are intervals."
    return deliver(panels[0].figure, caption, alt, path)
