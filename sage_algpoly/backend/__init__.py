"""Sage's side: registration, conversion of numbers, and the classes of polyhedra."""
