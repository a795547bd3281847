"""A figure with controls. Every frame is drawn when the cell runs."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ._figures import publish_figure
from ._vega import VEGA_LITE, chart

_MOST_FRAMES = 500


def _panels(drawn: Any) -> list[Axes]:
    first = drawn[0] if isinstance(drawn, tuple) else drawn
    if not isinstance(first, Axes):
        raise ValueError("draw must return what plots.figure gave it")
    return first.figure.axes


def _control(label: str, values: Sequence[Any], start: Any) -> tuple[Any, ...]:
    """The input, the number it gives for each value, and start's place."""
    if len(values) < 2 or len(set(values)) < len(values):
        raise ValueError(f"{label!r} needs two or more different values")
    marks: list[Any] = list(range(len(values)))
    bind: dict[str, Any]
    if all(isinstance(value, str) for value in values):
        bind = {"input": "select", "options": marks, "labels": list(values)}
        found = [value == start for value in values]
    else:
        numbers = np.array(values, float)
        step = (numbers[-1] - numbers[0]) / (len(values) - 1)
        if step <= 0 or not np.allclose(np.diff(numbers) / step, 1):
            raise ValueError(
                f"the values of {label!r} must rise in equal steps; or pass "
                "them as strings, for a menu"
            )
        digits = 8 - int(np.log10(step))
        low, step = (round(float(x), digits) for x in (numbers[0], step))
        marks = [round(low + k * step, digits) for k in marks]
        bind = {"input": "range", "min": low, "max": marks[-1], "step": step}
        wanted = np.nan if isinstance(start, str | None) else float(start)
        found = list(abs(numbers - wanted) < 1e-6 * step)
    if not any(found):
        raise ValueError(f"start must give {label!r} one of its values")
    return {"name": f"{label} ", **bind}, marks, found.index(True)


def slider(
    draw: Callable[..., Any],
    controls: Mapping[str, Sequence[Any]],
    *,
    start: Mapping[str, Any],
    caption: str,
    alt: str,
) -> None:
    """Display a figure that a reader can move, with no kernel.

    `controls` gives each control's label and values. Numbers in equal steps
    make a slider, and strings a menu. Every combination is drawn, up to 500.

    `draw` takes a value for each control, and returns what `figure` gave it.
    It draws with ``axes.plot`` alone, and may set a title as a readout.

    `start` has each control's first value. That frame sets the axes, and is
    the still picture where scripts do not run. The rest is as in `show`.

    Examples
    --------
    >>> def draw(k):
    ...     axes = plots.figure("x", "y")
    ...     axes.plot([0, 1], [0, k])
    ...     return axes
    >>> plots.slider(
    ...     draw, {"k": [1, 2]}, start={"k": 2}, caption="Slope.", alt="Line."
    ... )
    Line.
    Slope.
    """
    params, frame, first = [], "0", []
    for k, (label, values) in enumerate(controls.items()):
        bind, marks, at = _control(label, values, start.get(label))
        first.append(values[at])
        name = f"control{k}"
        params.append({"name": name, "value": marks[at], "bind": bind})
        place = f"round(({name} - ({marks[0]})) / {bind.get('step', 1)})"
        frame = f"({frame}) * {len(values)} + {place}"
    if not 1 < np.prod([len(x) for x in controls.values()]) <= _MOST_FRAMES:
        raise ValueError(f"controls must give 2 to {_MOST_FRAMES} frames")
    params.append({"name": "frame", "expr": frame})
    frames = (_panels(draw(*x)) for x in product(*controls.values()))
    still = _panels(draw(*first))
    moving = chart(frames, still, params, alt)
    publish_figure(still[0].figure, caption, alt, {VEGA_LITE: moving})
