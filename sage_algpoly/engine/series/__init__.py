"""Generating functions of lattice points."""
