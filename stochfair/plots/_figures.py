"""Still figures, in the book's one style."""

import base64
import io
import math
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..arguments._display import publish, running_cell, without_html
from ..simulation._estimates import Estimate

#: Okabe and Ito's colours, which colour-blind readers can tell apart.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")

#: The colour of each mechanism, throughout the book.
COLOURS = {
    "Pick": PALETTE[0],
    "QuantileThreshold": PALETTE[5],
    "Exchange": PALETTE[1],
    "Ranking": PALETTE[2],
    "WeightedRanking": PALETTE[3],
    "RoundRobin": PALETTE[4],
    "MaxWelfare": "#333333",
    "RotatingPick": "#332288",
    "PickAndDeal": "#882255",
    "MirrorPick": "#6B4C00",
}

_PAGE_PIXELS_AN_INCH = 108
_DOTS_AN_INCH = 2 * _PAGE_PIXELS_AN_INCH  # sharp on a dense screen


def figure(
    xlabel: str, *ylabels: str, logx: bool = False, height: float = 3.3
) -> Any:
    """Labelled axes; several y labels give panels stacked over one x axis.

    Examples
    --------
    >>> top, bottom = plots.figure("items", "welfare", "envy", logx=True)
    >>> bottom.get_xscale()
    'log'
    """
    size = (5.4, height if len(ylabels) == 1 else 0.7 * height * len(ylabels))
    # An opaque white ground keeps a figure legible on a dark page.
    canvas = Figure(figsize=size, layout="constrained", facecolor="white")
    panels = canvas.subplots(len(ylabels), sharex=True, squeeze=False)[:, 0]
    for axes, ylabel in zip(panels, ylabels, strict=True):
        axes.set_prop_cycle(color=PALETTE)
        axes.set_ylabel(ylabel, fontsize=11)
        axes.set_xscale("log" if logx else "linear")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#ebebeb")
        axes.set_axisbelow(True)
    panels[-1].set_xlabel(xlabel, fontsize=11)
    return panels[0] if len(panels) == 1 else tuple(panels)


def estimates(
    axes: Axes, x: ArrayLike, found: Sequence[Estimate], **style: Any
) -> None:
    """Draw simulated figures as points, with their intervals as bars.

    Examples
    --------
    >>> axes = plots.figure("trials", "heads")
    >>> plots.estimates(axes, [2], [sf.Estimate.of([True, False])])
    """
    below = [max(each.value - each.low, 0) for each in found]
    above = [max(each.high - each.value, 0) for each in found]
    style = {"fmt": "o", "markersize": 4, "capsize": 2, **style}
    axes.errorbar(x, [each.value for each in found], [below, above], **style)


def level(
    axes: Axes, y: float, label: str | None = None, *, right: bool = False
) -> None:
    """Draw a dashed reference line, named at its left or right end.

    Examples
    --------
    >>> plots.level(plots.figure("n", "ratio"), 0.5, "the paper's bound")
    """
    axes.axhline(y, color="#555555", linestyle="--", linewidth=1)
    if label:
        axes.annotate(
            label,
            (int(right), y),
            xycoords=("axes fraction", "data"),
            xytext=(-4 if right else 4, 3),
            textcoords="offset points",
            horizontalalignment="right" if right else "left",
            color="#444444",
        )


def _plain_log_ticks(axis: Axis) -> None:
    """1,000 reads more easily than a power of ten."""
    if axis.get_scale() != "log":
        return
    axis.set_minor_formatter(ticker.NullFormatter())
    if isinstance(axis.get_major_locator(), ticker.LogLocator):
        low, high = sorted(axis.get_view_interval())
        steps = (1, 3) if high / low < 400 else (1,)
        axis.set_major_locator(ticker.LogLocator(subs=steps))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:,g}"))


def _add_legend(canvas: Any) -> None:
    entries: dict[str, Any] = {}
    for panel in canvas.axes:
        handles, labels = panel.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    if canvas.legends or not entries:
        return
    # As few rows as will fit: measure the legend, and fold it if too wide.
    for rows in range(1, len(entries) + 1):
        legend = canvas.legend(
            entries.values(),
            entries,
            loc="outside lower center",
            ncols=math.ceil(len(entries) / rows),
            columnspacing=1.2,
            frameon=False,
        )
        fits = legend.get_window_extent().width < canvas.bbox.width
        if fits or rows == len(entries):
            break
        legend.remove()
    canvas.set_figheight(canvas.get_figheight() + 0.2 * rows)


def publish_figure(
    canvas: Any, caption: str, alt: str, other_forms: dict[str, Any]
) -> None:
    for panel in canvas.axes:
        _plain_log_ticks(panel.xaxis)
        _plain_log_ticks(panel.yaxis)
    _add_legend(canvas)
    png = io.BytesIO()
    with mpl.rc_context({"savefig.bbox": "standard"}):
        canvas.savefig(png, dpi=_DOTS_AN_INCH, metadata={"Software": None})
    width = round(canvas.get_figwidth() * _PAGE_PIXELS_AN_INCH)
    image = base64.b64encode(png.getvalue()).decode()
    bundle = {"image/png": image, "text/plain": alt, **other_forms}
    publish(bundle, metadata={"image/png": {"alt": alt, "width": width}})
    markdown = without_html(f"**Figure.** {caption}")
    publish({"text/markdown": markdown, "text/plain": caption})


def deliver(canvas: Figure, caption: str, alt: str, path: Any) -> Figure:
    """Show and save a figure, which a cell's last line will not show again."""
    canvas.set_dpi(_DOTS_AN_INCH)
    publish_figure(canvas, caption, alt, {})
    if path is not None:
        canvas.savefig(path)
    cell = running_cell()

    def show_in_a_later_cell() -> None:
        if running_cell() != cell:
            publish_figure(canvas, caption, alt, {})

    vars(canvas)["_ipython_display_"] = show_in_a_later_cell
    return canvas


def show(axes: Axes, *, caption: str, alt: str) -> None:
    """Display the figure with a legend below it, a caption and alt text.

    The caption is Markdown, with dollars read as in `table`. Tags stay text.

    Examples
    --------
    >>> axes = plots.figure("x", "y")
    >>> plots.show(axes, caption="Nothing yet.", alt="Empty axes.")
    Empty axes.
    Nothing yet.
    """
    publish_figure(axes.figure, caption, alt, {})
