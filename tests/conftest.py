"""Loads the package before any test can load python-flint, which it sets up."""

import importlib

importlib.import_module("sage_algpoly")
