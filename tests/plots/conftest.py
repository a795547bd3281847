from types import SimpleNamespace

import IPython
import IPython.display
import pytest


@pytest.fixture
def outputs(monkeypatch):
    """What a notebook would be sent."""
    sent = []

    def display(data, raw, metadata=None):
        sent.append(SimpleNamespace(data=data, metadata=metadata))

    shell = SimpleNamespace(execution_count=1)
    monkeypatch.setattr(IPython, "get_ipython", lambda: shell)
    monkeypatch.setattr(IPython.display, "display", display)
    return sent
