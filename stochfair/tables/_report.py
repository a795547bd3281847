"""An allocation under its labels, with its welfare and its envy."""

from collections.abc import Hashable, Iterator
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from ..arguments._labels import as_index
from ..arguments._validation import Floats, Ints
from ..measures._measures import Appraisal, is_ef1, rounding, welfare

_MOST_ROWS = 20
_MOST_ITEMS = 8


def _listing(labels: list[Hashable]) -> str:
    text = ", ".join(map(str, labels[:_MOST_ITEMS])) or "nothing"
    more = len(labels) - _MOST_ITEMS
    return f"{text} and {more:,} more" if more > 0 else text


class Report:
    """What `allocate` did. Long reports are shortened only for display.

    Attributes
    ----------
    bundles : dict
        Each agent's list of items.
    owners : Series
        Each item's agent.
    utilities : DataFrame
        What each agent (row) thinks each agent's bundle (column) is worth.
    envy : DataFrame
        A row for each envious pair: ``agent``, ``envies`` and ``by``, the
        largest gap first.
    envy_free, ef1, proportional : bool
    welfare, best_welfare, welfare_ratio : float
        The ratio is 1 when there is nothing of value to share.
    """

    def __init__(
        self, agents: list[Any], items: list[Any], values: Floats, owners: Ints
    ) -> None:
        error, self.ef1 = rounding(values), bool(is_ef1(values, owners))
        self._values = values = np.array(values, dtype=float)
        found = Appraisal(values, owners, error)
        self.bundles: dict[Hashable, list[Hashable]] = {a: [] for a in agents}
        for item, owner in zip(items, owners, strict=True):
            self.bundles[agents[owner]].append(item)
        envious, envied = np.nonzero(found.envies)
        gaps = found.worths[envious, envied] - found.own[envious]
        labels = as_index(agents)
        envy = {"agent": labels[envious], "envies": labels[envied], "by": gaps}
        self._tabulate(items, found.worths, envy)
        self.envy_free = self.envy.empty
        self.proportional = bool(found.proportional)
        self.welfare = float(welfare(values, owners))
        self.best_welfare = float(values.max(axis=0).sum())
        self.welfare_ratio = (
            self.welfare / self.best_welfare if self.best_welfare else 1.0
        )

    def _tabulate(self, items: Any, worths: Any, envy: Any) -> None:
        agents = as_index(list(self.bundles))
        owner = {j: i for i, js in self.bundles.items() for j in js}
        index = as_index(list(items or owner)).rename("item")
        self.owners = pd.Series(map(owner.get, index), index, object, "agent")
        self.utilities = pd.DataFrame(np.asarray(worths), agents, agents)
        envy = pd.DataFrame(envy, dtype=object).astype({"by": float})
        self.envy = envy.sort_values(
            "by", ascending=False, kind="stable", ignore_index=True
        )

    def __getstate__(self) -> dict[str, Any]:
        # One pandas may not open what another has stored.
        return vars(self) | {
            "owners": dict(self.owners.items()),
            "utilities": self.utilities.to_numpy(),
            "envy": {name: x.to_numpy() for name, x in self.envy.items()},
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        items = state.get("owners", {}).keys()  # the first release had none
        self._tabulate(list(items), self.utilities, self.envy)

    def _summary(self) -> list[str]:
        say = {True: "yes", False: "no"}
        return [
            f"Welfare {self.welfare:.6g} of a possible {self.best_welfare:.6g}"
            f" ({self.welfare_ratio:.1%}).",
            f"Envy-free: {say[self.envy_free]}. EF1: {say[self.ef1]}. "
            f"Proportional: {say[self.proportional]}.",
        ]

    def _rows(self) -> Iterator[list[str]]:
        shown = list(self.bundles.items())[:_MOST_ROWS]
        for i, (agent, bundle) in enumerate(shown):
            own, fair = self.utilities.iat[i, i], self.utilities.iloc[i].mean()
            yield [str(agent), f"{own:.6g}", f"{fair:.6g}", _listing(bundle)]

    def _notes(self) -> list[str]:
        notes = []
        if (more := len(self.bundles) - _MOST_ROWS) > 0:
            notes.append(f"... and {more:,} more agents, in .bundles.")
        for agent, envied, gap in self.envy[:_MOST_ROWS].to_numpy(object):
            notes.append(f"{agent} envies {envied} by {gap:.6g}.")
        if (more := len(self.envy) - _MOST_ROWS) > 0:
            notes.append(f"... and {more:,} more envious pairs, in .envy.")
        return notes

    def __repr__(self) -> str:
        rows = [
            f"{agent} (worth {own}, fair share {fair}): {bundle}"
            for agent, own, fair, bundle in self._rows()
        ]
        return "\n".join([*self._summary(), *rows, *self._notes()])

    def _repr_html_(self) -> str:
        def tagged(tag: str, texts: list[str]) -> str:
            start = f'<{tag} style="text-align: left">'
            return "".join(f"{start}{escape(x)}</{tag}>" for x in texts)

        head = tagged("th", ["agent", "worth", "fair share", "bundle"])
        body = "".join(f"<tr>{tagged('td', row)}</tr>" for row in self._rows())
        # The classes stop MathJax from typesetting a label such as "$5-$10".
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"{tagged('p', self._summary())}<table><thead><tr>{head}</tr>"
            f"</thead><tbody>{body}</tbody></table>"
            f"{tagged('p', self._notes())}</div>"
        )
