"""Triangulations, volumes and integrals."""
