"""Triangulations of pointed cones, by placing and by pulling, and work on their simplices.

Read ``triangulation`` first. ``streams`` has triangulations too large to store, ``inverses`` their
determinants and parallelepipeds, and ``signed`` and ``subdivision`` cut simplices further.
"""
