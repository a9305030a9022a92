"""The faces of a cone, from its incidences alone.

Read ``face_lattice`` first.
"""
