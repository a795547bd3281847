"""Plant one fault at a time in a scratch copy; a check must stop each."""

import shutil
import sys
import tempfile
from pathlib import Path

from joblib import Parallel, delayed

from .faults import FAULTS, Fault
from .notebooks import ROOT, WORKERS, chapters, execute, one_line, read

_CELL_BREAK = "\n\0\n"


def planted(fault: Fault, text: str) -> str:
    if (count := text.count(fault.old)) != 1:
        raise ValueError(
            f"{fault.name}: {fault.old!r} occurs {count} times, not once; "
            "update tools/faults.py"
        )
    return text.replace(fault.old, fault.new)


def is_stopped(fault: Fault) -> bool:
    (path,) = chapters([fault.chapter])
    notebook = read(path)
    with tempfile.TemporaryDirectory() as scratch:
        package = Path(scratch) / "stochfair"
        shutil.copytree(ROOT / "stochfair", package)
        if fault.file:
            text = (package / fault.file).read_text(encoding="utf-8")
            (package / fault.file).write_text(planted(fault, text), "utf-8")
        else:
            cells = [x for x in notebook.cells if x.cell_type == "code"]
            code = planted(fault, _CELL_BREAK.join(x.source for x in cells))
            for cell, source in zip(
                cells, code.split(_CELL_BREAK), strict=True
            ):
                cell.source = source
        error = execute(notebook, {"PYTHONPATH": scratch})
    # A crash does not count: the fault must reach a check, and fail it.
    if error and error.ename == "CheckFailed":
        print(f"{fault.name}: stopped by {error.evalue.split(':')[0]}")
        return True
    reason = f"CRASHED. {one_line(error)}" if error else "SURVIVED"
    print(f"{fault.name}: {reason}")
    return False


if __name__ == "__main__":
    wanted = {path.name[:2] for path in chapters(sys.argv[1:])}
    faults = [fault for fault in FAULTS if fault.chapter in wanted]
    results = Parallel(WORKERS)(map(delayed(is_stopped), faults))
    print(f"{sum(results)} of {len(results)} faults were stopped by a check")
    sys.exit(not all(results))
