"""Show a caller's text, and a long run's progress, in a notebook or not."""

import re
import sys
from typing import Any

from tqdm import tqdm

_TEX = r"(?:\\[^`]|[^$`\\])+"
_MATHS = rf"""(?P<maths> (?<!\$) (?P<dollars>\$\$?) (?:
      (?<!\d\$) (?!\s) {_TEX} (?<!\s) (?P=dollars) (?![\d$])  # set tight
    | (?!\d) (?=[^$]*[\\^_]) {_TEX} (?P=dollars) (?!\$)       # plainly TeX
))"""
_CODE = r"(?<![\w`]) (?P<ticks>`+) (?!`) .+? (?<!`) (?P=ticks) (?!`)"
_STARRED = r"""(?<![\w*]) (?P<stars>\*{1,3}) (?P<starred>[^\s*].*?)
    (?<![\s*]) (?P=stars) (?![\w*])"""
_IN_MARKDOWN = re.compile(
    rf"{_MATHS} | {_CODE} | (?P<sign>\\?\$ | [<`]) | \\.", re.VERBOSE
)
_IN_A_LABEL = re.compile(
    rf"""{_MATHS} | {_CODE} | {_STARRED} | (?P<sign>
          \\?\$ | [<`*~{{]
        | \\(?!\|)                    # a table escapes its bars so
        | (?<![^\W_])_ | _(?![^\W_])  # inside a word it is harmless
        | &(?=\#?\w+;)                # an entity
        | \](?=[(\[]) | \[(?=\^)      # a link, a picture or a footnote
    )""",
    re.VERBOSE,
)
_DELAY_SECONDS = 2.0


def _escaped(found: re.Match[str]) -> str:
    if found["maths"]:
        return found[0].replace("<", r"\lt ")
    if found.groupdict().get("stars"):
        return f"{found['stars']}{as_label(found['starred'])}{found['stars']}"
    if not found["sign"]:
        return found[0]
    sign = found["sign"][-1]
    entity = "&lt;" if sign == "<" else f"&#{ord(sign)};"
    # MathJax reads the finished page, but pairs no signs across elements.
    return f"<span>{entity}</span>" if sign in "$\\" else entity


def without_html(markdown: str) -> str:
    """Keep a caller's Markdown, but show its tags and its prices as text."""
    return _IN_MARKDOWN.sub(_escaped, markdown)


def as_label(text: str) -> str:
    """Markdown that shows text as it is, but for maths, code and stars."""
    return _IN_A_LABEL.sub(_escaped, text)


def _shell() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()


def running_cell() -> int | None:
    """The number of the notebook's cell that is running; None in a script."""
    return getattr(_shell(), "execution_count", None)


def publish(bundle: dict[str, Any], **options: Any) -> Any:
    if running_cell() is None:
        print(bundle["text/plain"])
        return None
    from IPython.display import display

    return display(bundle, raw=True, **options)


class _NotebookLine:
    """A file whose last line shows in one output, which ends up empty."""

    encoding = "utf-8"
    _handle: Any = None

    def write(self, text: str) -> None:
        bundle = {"text/plain": text.strip()} if text.strip() else {}
        if self._handle is not None:
            self._handle.update(bundle, raw=True)
        elif bundle:
            self._handle = publish(bundle, display_id=True)


def _in_live_notebook() -> bool:
    kernel: Any = getattr(_shell(), "kernel", None)
    if not hasattr(kernel, "get_parent"):
        return False
    # A front end with a person at it accepts input; nbval and nbclient do not.
    return bool(kernel.get_parent().get("content", {}).get("allow_stdin"))


def progress_bar(trials: int | None, show: bool | None) -> Any:
    """By default the bar shows only where someone is watching."""
    live = _in_live_notebook()
    if show is None:
        show = live or bool(sys.stderr and sys.stderr.isatty())
    return tqdm(
        total=trials,
        unit=" trials",
        file=_NotebookLine() if live else sys.stderr,
        delay=_DELAY_SECONDS,
        leave=False,
        disable=not show,
    )
