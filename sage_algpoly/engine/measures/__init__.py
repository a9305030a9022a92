"""Volumes, centroids and integrals.

Read ``volume`` first. ``descent`` serves every field and every integrand. The volume of a rational
polytope may come sooner from ``face_types`` or from ``lawrence``.
"""
