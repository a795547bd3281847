"""The rows of a CSV or TSV file: its encoding, then its separator."""

import csv
import io
import re
from itertools import islice

from ._cells import NUMBER, kind, limit_size, tidy

# UTF-32 comes first, since its mark begins with that of UTF-16.
_UNICODE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
_CODE_PAGES = [f"cp{n}" for n in (*range(1250, 1258), 932, 949, 950, 850)]
_CODE_PAGES += ["gb18030", "mac_roman"]
# What Western names never have: a run of accents, or a symbol in a word.
_NOT_WESTERN = re.compile(
    r"[^ -~]{3}|�"
    r"|[a-zA-Z][‚-„†-‰‘Ž¡-¬¯¼-¿]|[‚ƒ†-‰Ž£-ª¬-³¹¼-¾][a-zA-Z]"
)


def _encoding(data: bytes, notes: list[str]) -> str:
    for name in _UNICODE:
        if data.startswith("\ufeff".encode(name)):
            return name
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    if data.decode(errors="ignore").encode() == data:
        return "utf-8"
    found = re.finditer(rb'[^,;\t\r\n"]+', data)
    words = list(islice((w[0] for w in found if not w[0].isascii()), 500))
    sample, name = b" ".join(words)[:20_000], "cp1252"
    # A few accents are too little for the detector, and are mostly Western.
    if _NOT_WESTERN.search(sample.decode(name, "replace")):
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
        name = best.encoding if best else name
    notes.append(
        f"guessed encoding={name!r}, which gives "
        f"{words[0][:40].decode(name, 'replace')!r}"
    )
    return name


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _encoding(data, notes)
    try:
        text = data.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise ValueError(
            f"it is not text in {encoding!r} ({error}); pass the right "
            "encoding=, or save it as CSV UTF-8 or xlsx"
        ) from None
    return text.lstrip("\ufeff").rstrip("\x1a")


def _separator(text: str) -> str:
    """The one that leaves the most characters in numbers.

    csv.Sniffer and CleverCSV favour even rows, so with no heading they can
    split at decimal commas, and give a table of wrong numbers.
    """
    lines = [line[:5000] for line in islice(io.StringIO(text, None), 200)]

    def score(separator: str) -> int:
        rows = (next(csv.reader([x], delimiter=separator)) for x in lines)
        cells = (tidy(c) for row in rows if len(row) > 1 for c in row[:50])
        return sum(len(cell) for cell in cells if kind(cell) == NUMBER)

    best = max(",\t;|", key=score)
    spaced = not any(best in line for line in lines[-1:]) and score(" ")
    return " " if spaced and not score(best) else best


def text_rows(
    data: bytes, encoding: str | None, separator: str | None, notes: list[str]
) -> tuple[list[list[str]], str]:
    """The rows, and the separator that split them."""
    text = _decode(data, encoding, notes)
    # Excel's hint. Its line stays, so that rows keep their numbers.
    if hint := re.match(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', text, re.I):
        separator, text = separator or hint[1], text[hint.end() :]
    separator = separator or _separator(text)
    limit_size(max(map(text.count, (separator, "\n", "\r"))), "cells")
    rows: list[list[str]] = []
    lines = io.StringIO(text, newline="")
    try:
        # Strictly, or an open quote would swallow the rows below it.
        for row in csv.reader(
            lines, delimiter=separator, skipinitialspace=True, strict=True
        ):
            rows.append([tidy(cell) for cell in row])
    except csv.Error as error:
        raise ValueError(
            f"row {len(rows) + 1} has a stray quotation mark or a huge cell "
            f"({error}); mend it, or pass the right separator="
        ) from None
    return rows, separator
