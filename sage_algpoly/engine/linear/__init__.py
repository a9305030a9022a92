"""Exact matrices over a field: elimination, minors, lattices, and which products vanish.

Read ``matrix`` first.
"""
