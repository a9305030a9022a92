"""Exact polyhedra over real algebraic number fields, as a backend of SageMath."""

from .engine.options import options

__all__ = ["options"]
