"""The monoid of the lattice points of a rational cone: its Hilbert basis, and what follows from it.

Read ``hilbert_bases`` first. It lets ``halving`` race against ``candidates`` and ``reduction``.
"""
