"""State a verdict, or raise.

Each check raises `CheckFailed` when its claim is false or cannot be decided,
and shows the witness. Otherwise it displays one line, which carries a record
of the claim for the book's ledger. A `statement` is Markdown, with maths
between dollar signs.
"""

from ._evidence import cited, computed, enumerated, refuted, simulated
from ._proofs import certificate, equal, nonnegative, positive
from ._seed import chapter_rng
from ._verdict import CLAIM_MIME, CheckFailed

__all__ = [
    "CLAIM_MIME",
    "CheckFailed",
    "certificate",
    "chapter_rng",
    "cited",
    "computed",
    "enumerated",
    "equal",
    "nonnegative",
    "positive",
    "refuted",
    "simulated",
]
