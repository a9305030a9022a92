"""Regular and uniform polytopes, exactly, with edge length 1."""

from .polytopes import regular_polytope, wythoff

__all__ = ["regular_polytope", "wythoff"]
