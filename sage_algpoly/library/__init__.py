"""Named polytopes, exactly: regular and uniform ones, and their duals."""

from .polytopes import regular_polytope, wythoff
from .solids import antiprism, solid

__all__ = ["antiprism", "regular_polytope", "solid", "wythoff"]
