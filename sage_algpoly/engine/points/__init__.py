"""Lattice points by project-and-lift, and their convex hulls.

Read ``lattice_points`` first, and then ``charts``.
"""
