"""The book's figures and tables, in one style.

What draws belongs here. No other folder imports matplotlib.
"""

from ._figures import COLOURS, PALETTE, estimates, figure, level, show
from ._results import allocation, sweep
from ._slider import slider
from ._table import table

__all__ = [
    "COLOURS",
    "PALETTE",
    "allocation",
    "estimates",
    "figure",
    "level",
    "show",
    "slider",
    "sweep",
    "table",
]
