"""Dualization: the double description method, and the proofs of its signs and zeros."""
