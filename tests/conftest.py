"""Loads the package before any test can load python-flint, which it sets up."""

import importlib
import os

# Sage starts a BLAS thread of its own, and crashes if an interrupt happens to reach that.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

importlib.import_module("sage_algpoly")
