"""The two ways to sum over the lattice points of a graded cone, each with an estimate of its work.

``primal`` triangulates the cone. ``dual`` adds up the cones at the vertices, by ``barvinok``.
"""
