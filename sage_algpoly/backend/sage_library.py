"""Loads Sage as a whole. Import this before anything of Sage that computes.

In a plain Python, Sage's modules import each other in cycles that only ``sage.all`` enters in the
right order, and it alone sets some constants, such as those of ``AA``. A modular installation has
no ``sage.all``, but an entry point for each of its parts.
"""

from importlib import import_module
from importlib.util import find_spec

import_module("sage.all" if find_spec("sage.all") else "sage.all__sagemath_polyhedra")
