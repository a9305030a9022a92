"""A large graph is searched in a child process."""

import os

import numpy as np
import pytest
from base_rings import algpoly
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

from sage_algpoly.backend.groups import graph_search
from sage_algpoly.engine.symmetry.graphs import Graph


def test_a_search_works_where_no_process_can_be_started(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    polygon = algpoly([(t, t * t) for t in range(300)])
    assert polygon.automorphism_group("combinatorial").order() == 600


def test_an_interrupted_search_leaves_no_process(monkeypatch):
    monkeypatch.setattr(graph_search, "has_bliss", lambda: False)
    children, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: children.append(fork()) or children[-1])
    matching = Graph(np.zeros(3000, dtype=np.int64), np.arange(3000).reshape(-1, 2))
    graph_search.search(Graph(matching.colours[:2], matching.edges[:1]))  # for the imports
    with pytest.raises(AlarmInterrupt):
        try:
            alarm(0.3)
            while True:  # however fast the search is
                graph_search.search(matching)
        finally:
            cancel_alarm()
    with pytest.raises(ChildProcessError):
        os.waitpid(children[0], os.WNOHANG)
