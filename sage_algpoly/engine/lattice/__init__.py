"""Lattice points by project-and-lift, and what follows from them."""
