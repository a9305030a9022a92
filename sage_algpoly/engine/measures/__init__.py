"""Volumes, centroids and integrals.

Read ``volume`` first.
"""
