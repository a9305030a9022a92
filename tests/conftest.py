"""Loads the package before any test can load python-flint, which it sets up."""

import importlib
import os

import pytest

importlib.import_module("sage_algpoly")


@pytest.fixture
def children(monkeypatch):
    """The processes that were started. All must be gone in the end."""
    started, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: started.append(fork()) or started[-1])
    yield started
    for child in started:
        with pytest.raises(ChildProcessError):
            os.waitpid(child, os.WNOHANG)
