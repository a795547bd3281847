"""Fill the ledger, the corrections and the front page from the notebooks.

A page asks for a part with a line such as ``<!-- ledger:counts -->``. The
stored outputs are the source: nbval keeps them equal to a fresh run.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from outputs import KINDS, claim_label, claim_records
from sphinx.application import Sphinx


@dataclass(frozen=True)
class Chapter:
    path: Path
    cells: list[dict[str, Any]]

    @property
    def title(self) -> str:
        return "".join(self.cells[0]["source"]).splitlines()[0].lstrip("# ")

    @property
    def claims(self) -> list[dict[str, str]]:
        return [claim for cell in self.cells for claim in claim_records(cell)]

    def tagged(self, tag: str) -> list[dict[str, Any]]:
        return [c for c in self.cells if tag in c["metadata"].get("tags", [])]


def read_chapters(folder: Path) -> list[Chapter]:
    return [
        Chapter(path, json.loads(path.read_text(encoding="utf-8"))["cells"])
        for path in sorted(folder.glob("*.ipynb"))
    ]


def _link(claim: dict[str, str]) -> str:
    return f"{{ref}}`{claim['id']} <{claim_label(claim['id'])}>`"


def _tally(claims: list[dict[str, str]]) -> str:
    kinds = Counter(claim["kind"] for claim in claims)
    return ", ".join(f"{kinds[kind]} {kind}" for kind in KINDS if kinds[kind])


def counts(chapters: list[Chapter]) -> Iterator[str]:
    claims = [claim for chapter in chapters for claim in chapter.claims]
    yield f"The book states **{len(claims)} claims**: {_tally(claims)}."


def _entry(claim: dict[str, str]) -> str:
    kind, statement = claim["kind"].capitalize(), claim["statement"]
    return f"**{kind}** {_link(claim)} {statement} *({claim['figures']})*\n"


def claims(chapters: list[Chapter]) -> Iterator[str]:
    for chapter in chapters:
        yield f"### [{chapter.title}]({chapter.path.name})\n"
        yield from map(_entry, chapter.claims)
        (scope,) = chapter.tagged("scope")
        _, limits = "".join(scope["source"]).split("\n", 1)
        yield f"**Scope.** {limits.strip()}\n"


def _of_kind(chapters: list[Chapter], kind: str) -> list[dict[str, str]]:
    return [x for each in chapters for x in each.claims if x["kind"] == kind]


def cited(chapters: list[Chapter]) -> Iterator[str]:
    yield from map(_entry, _of_kind(chapters, "cited"))


def corrections(chapters: list[Chapter]) -> Iterator[str]:
    refuted = _of_kind(chapters, "refuted")
    for claim in sorted(refuted, key=lambda x: (len(x["id"]), x["id"])):
        yield f"### {claim['id']}\n"
        yield f"- **Printed.** {claim['statement']}"
        yield (
            f"- **Witness.** {claim['witness']} The printed form "
            f"{claim['figures']}; see {_link(claim)}."
        )
        yield f"- **Repair.** {claim['repair']}"
        yield f"- **Outcome.** {claim['outcome']}\n"


def picture(chapters: list[Chapter]) -> Iterator[str]:
    (cell,) = [c for chapter in chapters for c in chapter.tagged("front-page")]
    image, caption = cell["outputs"]
    settings = image["metadata"]["image/png"]
    yield f"```{{image}} data:image/png;base64,{image['data']['image/png']}"
    yield f":alt: {settings['alt']}\n:width: {settings['width']}px\n```\n"
    yield "".join(caption["data"]["text/markdown"])


_PARTS = {f.__name__: f for f in (counts, claims, cited, corrections, picture)}


def _fill(app: Sphinx, docname: str, source: list[str]) -> None:
    def part(marker: re.Match[str]) -> str:
        chapters = read_chapters(Path(app.srcdir) / "chapters")
        return "\n".join(_PARTS[marker[1]](chapters))

    source[0] = re.sub(r"(?m)^<!-- ledger:(\w+) -->$", part, source[0])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _fill)
    return {"parallel_read_safe": True}
