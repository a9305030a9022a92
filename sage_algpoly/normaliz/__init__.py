"""Normaliz's file format, and the ``algpoly`` command.

Text becomes an ``InputFile`` (``reading``), that a ``Problem`` with its cone (``problem``),
and this either a polyhedron of Sage (``polyhedra``), or the answers to ``goals`` for ``writing``.
"""
