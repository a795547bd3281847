"""Give notebook outputs what myst-nb does not: anchors, styles, alt text."""

import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from stochfair.checks import CLAIM_MIME

KINDS = ("proved", "enumerated", "computed", "simulated", "refuted", "cited")
_CLASSES = {
    **{kind.capitalize(): ["claim", f"claim-{kind}"] for kind in KINDS},
    "Figure.": ["figure-caption-text"],
}


def claim_records(cell: dict[str, Any]) -> list[dict[str, str]]:
    bundles = (output.get("data", {}) for output in cell.get("outputs", []))
    return [bundle[CLAIM_MIME] for bundle in bundles if CLAIM_MIME in bundle]


def claim_label(claim_id: str) -> str:
    return "claim-" + re.sub(r"\W+", "-", claim_id.lower())


def _mark_cells(app: Sphinx, doctree: nodes.document) -> None:
    docname = app.env.docname
    path = Path(app.env.doc2path(docname))
    if path.suffix != ".ipynb":
        return
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    for block in list(doctree.findall(nodes.container)):
        if block.get("nb_element") != "cell_code":
            continue
        cell = cells[block["cell_index"]]
        for claim in claim_records(cell):
            label = claim_label(claim["id"])
            block["ids"].append(label)
            domain = app.env.get_domain("std")
            domain.note_hyperlink_target(label, docname, label, claim["id"])
        settings = [x.get("metadata", {}) for x in cell["outputs"]]
        alts = [x["image/png"]["alt"] for x in settings if "image/png" in x]
        for image, alt in zip(block.findall(nodes.image), alts, strict=True):
            image["alt"] = alt


def _mark_paragraphs(app: Sphinx, doctree: nodes.document, _: str) -> None:
    for strong in doctree.findall(nodes.strong):
        paragraph = strong.parent
        listed = isinstance(paragraph.parent, nodes.list_item)
        if listed or not paragraph.astext().startswith(strong.astext()):
            continue
        paragraph["classes"] += _CLASSES.get(strong.astext(), [])
        if strong.astext() == "Refuted":
            siblings = paragraph.parent.children
            for detail in siblings[siblings.index(paragraph) + 1 :][:3]:
                if re.match("Witness:|Repair:|Outcome:", detail.astext()):
                    detail["classes"] += [*_CLASSES["Refuted"], "claim-detail"]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", _mark_cells)
    app.connect("doctree-resolved", _mark_paragraphs)
    return {"parallel_read_safe": True}
