"""Generating functions of lattice points, quasipolynomials, and counts in polynomial time.

Read ``hilbert`` first. It chooses among the ``methods``, and returns a ``rational.Series``.
"""
