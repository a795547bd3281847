"""Rerun the chapters, and store their outputs."""

import sys
import time
from pathlib import Path

import nbformat
from joblib import Parallel, delayed

from .notebooks import WORKERS, chapters, execute, one_line, read

# Nothing here depends on the machine, so a rerun leaves no diff.
METADATA = {
    "kernelspec": {
        "display_name": "Python 3",
        "language": "python",
        "name": "python3",
    },
    "language_info": {
        "file_extension": ".py",
        "name": "python",
        "pygments_lexer": "ipython3",
    },
}


def refresh(path: Path) -> bool:
    notebook, start = read(path), time.perf_counter()
    if error := execute(notebook, {"STOCHFAIR_SEED": ""}):
        print(f"{path.name}: FAILED, so left as it was. {one_line(error)}")
        return False
    notebook.metadata = nbformat.from_dict(METADATA)
    nbformat.write(notebook, path)
    print(f"{path.name}: {time.perf_counter() - start:.0f} s", flush=True)
    return True


if __name__ == "__main__":
    jobs = map(delayed(refresh), chapters(sys.argv[1:]))
    sys.exit(not all(Parallel(WORKERS)(jobs)))
