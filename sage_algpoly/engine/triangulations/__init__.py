"""Triangulations of pointed cones, by placing and by pulling.

Read ``triangulation`` first.
"""
