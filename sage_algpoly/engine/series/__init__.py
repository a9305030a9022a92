"""Generating functions of lattice points, quasipolynomials, and counts in polynomial time.

Read ``hilbert`` first. It chooses between ``primal``, which triangulates a cone, and ``dual``,
which adds up the cones at the vertices by ``barvinok``. The result is a ``rational.Series``.
"""
