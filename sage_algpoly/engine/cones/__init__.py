"""The ``Cone``, of which every goal is a function; polyhedra; and constructions on them.

Read ``cone`` first.
"""
