"""Linear programs over a polyhedron."""

from ..base import Core


class Programs(Core):
    pass
