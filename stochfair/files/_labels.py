"""What a label says about its row or column, and which lines are totals."""

import re
from collections.abc import Hashable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_ID = r"id|no|nr|number|index|#"
_AGENT = (
    r"(agent|person|people|user|player|team|participant|respondent|bidder|"
    r"heir|member|student|rater|voter|customer|employee|household|who|name)s?"
)
_ITEM = r"(item|good|object|product|thing|article|asset|movie|artikel)s?"
_ROLES = {
    # The tail allows for "item name", "userId" and the corner "agent \ item".
    "item": rf"{_ITEM}( (name|{_ID}|{_AGENT}))?",
    "agent": rf"((full|first|last|your) )?{_AGENT}( (name|{_ID}|{_ITEM}))?"
    r"|row labels|nom|nome|nombre|naam|имя|名前|姓名",
    "id": rf"(row )?({_ID})|\w+ id|unnamed 0|e ?mail( address)?",
    "aside": r"time ?stamp|(start|end|completion|last modified) (time|date)"
    r"|(submitted|created|updated) (at|on)|comments?|remarks?",
}
_MEAN = r"average|avg|mean"
_TOTAL = (
    r"(sub)?totals?|totale|totaal|sum|summe|somme|suma|gesamt(ergebnis)?|"
    rf"all|overall|{_MEAN}|итого?|всего|合計|合计|总计|総計|σ"
)
_VALUE = r"(point|score|value|rating|bid)s?"
_FILLER = rf"grand|row|column|of|per|{_VALUE}|{_AGENT}|{_ITEM}"
_RANK = r"rank(s|ed|ings?)?"
_MEASURE = rf"{_VALUE}|{_RANK}|utility|preference"
_STATISTICS = ("max", "min", "median")


def _words(label: object) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(label))
    return re.findall(r"(?:[^\W_]|-(?=in-))+|^#$", text.casefold())


def _says(pattern: str, label: object) -> bool:
    return any(re.fullmatch(pattern, word) for word in _words(label))


@lru_cache(50_000, typed=True)  # each step asks about every heading
def role(label: Hashable) -> str | None:
    """Whether a heading says "item", "agent", "id" or "aside".

    >>> [role(label) for label in ("userId", "Item name", "Item 1", "No.")]
    ['agent', 'item', None, 'id']
    """
    text = " ".join(_words(label))
    return next((r for r in _ROLES if re.fullmatch(_ROLES[r], text)), None)


def says_name(label: str) -> bool:
    return "name" in label.casefold() or _says(_AGENT, label)


def says_value(label: str) -> bool:
    return _says(_MEASURE, label) and not says_total(label)


def says_total(label: Hashable) -> int:
    """2 for "Grand Total", 1 for "Total Recall", and 0 for "piano"."""
    words = [w for w in _words(label) if not re.fullmatch(_FILLER, w)]
    found = [bool(re.fullmatch(_TOTAL, word)) for word in words]
    return any(found) + (any(found) and all(found))


def counts_up(cells: Sequence[Any]) -> bool:
    """Whether the cells look like serial numbers or years."""
    if not all(re.fullmatch(r"\d{1,15}", str(cell)) for cell in cells):
        return False
    numbers = [int(cell) for cell in cells]
    years = {number for number in numbers if 1900 < number < 2100}
    if len(years) == len(numbers) > 1:
        return True
    return len(numbers) > 2 and all(b == a + 1 for a, b in pairwise(numbers))


def look_paired(agents: Sequence[Any], items: Sequence[Any]) -> bool:
    """Whether two columns could be the keys of a long table."""
    n, m, rows = len(set(agents)), len(set(items)), len(agents)
    grouped = sum(a != b for a, b in pairwise(agents)) == n - 1
    distinct = len(set(zip(agents, items, strict=True))) == rows
    return distinct and max(n, m) < rows and (grouped or n * m == rows)


def look_like_ranks(items: Sequence[Any], values: Floats) -> bool:
    """Whether most headings say rank, or each row orders 1, 2, 3 and so on."""
    said = 2 * sum(_says(_RANK, item) for item in items) > len(items)
    ordered = np.sort(values)  # blanks come last, as when only some are ranked
    counted = np.isnan(ordered) | (ordered == np.arange(values.shape[1]) + 1)
    return said or bool(counted.all() and (ordered > 1).sum() > 1)


def _among(line: Floats, others: list[Floats], slack: float = 0) -> bool:
    apart = (abs(line - other) > 1e-3 * abs(other) + slack for other in others)
    return not all(gaps.any() for gaps in apart)  # blanks agree


@np.errstate(all="ignore")
def totals(labels: Sequence[Hashable], lines: Floats) -> dict[int, str]:
    """The lines that may sum up the others, by position.

    A line is "certain" if its label and its numbers agree, "named" if only
    its label says so, and "doubtful" if only its numbers do.
    """
    said = np.array([says_total(label) for label in labels])
    names = [str(label).casefold().removesuffix("imum") for label in labels]
    filled = np.nan_to_num(lines)
    plain = (said == 0) & [n not in ("", *_STATISTICS) for n in names]
    whole, count = filled[said < 2].sum(axis=0), (said < 2).sum()
    # "Total Recall" may be part of the total, and "north total" may not.
    sums = [(whole, count), (filled[plain].sum(axis=0), plain.sum())]
    means = [s / k for s, k in sums if k > 1]
    if plain.sum() > 1:  # a spreadsheet's average skips the blanks
        present = np.isfinite(lines[plain]).sum(axis=0)
        means.append(sums[1][0] / present.clip(min=1))
    top = filled[plain].max(axis=0, initial=0)
    found, start, unseen = {}, 0, set(_STATISTICS if plain.sum() > 1 else ())
    for i in np.flatnonzero(~plain).tolist():
        line, many = lines[i], np.count_nonzero(filled[i])
        others = sums[0] if said[i] == 2 else (whole - filled[i], count - 1)
        subtotal, start = (filled[start:i].sum(axis=0), i - start), i + 1
        parts = [s for s, k in (others, sums[1], subtotal) if k > 1]
        adds_up, fraction = _among(line, parts), (line % 1 > 0).any()
        # A mean is shown to one decimal, or if it says so perhaps to none.
        close, average = _among(line, means, 0.051), _says(_MEAN, labels[i])
        mean = close or average and not fraction and _among(line, means, 0.5)
        very_mean = average and close and (many > 2 or fraction)
        if said[i] == 2:
            alone = count == 1 and _among(line, [whole]) and len(line) > 1
            found[i] = "certain" if adds_up or mean or alone else "named"
        elif names[i] in unseen:
            unseen.remove(names[i])
            if _among(line, [getattr(np, names[i])(filled[plain], axis=0)]):
                found[i] = "doubtful"
        elif names[i] in _STATISTICS or not many:
            continue
        elif adds_up and many > 1 or very_mean:
            found[i] = "certain"  # "Mean Girls" hardly gets the very mean
        elif adds_up or average and mean or count > 2 and all(line > top):
            found[i] = "doubtful"
    # With fewer numbers than these, a sum is too often mere chance.
    if not found and count > 2:
        half = np.isclose(2 * filled, whole, rtol=1e-9, atol=0).all(axis=1)
        half &= np.count_nonzero(filled, axis=1) > 2
        if half.sum() == 1:
            found[int(half.argmax())] = "doubtful"
    return found
