"""Runs algpoly and Normaliz side by side. See ``python -m benchmarks --help``."""
