"""Normaliz's file format, and the ``algpoly`` command.

Text becomes an ``InputFile`` (``parser``), that a ``Problem`` and its cone (``problem``), and the
cone either a polyhedron of Sage (``polyhedra``) or a ``Hull``, whose ``goals`` fill a ``report``.
"""
