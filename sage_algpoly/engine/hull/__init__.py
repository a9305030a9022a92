"""Dualization: the extreme rays of a cone, with the proofs of their signs and zeros.

Read ``dualization`` first, then ``race``, and then its leader, ``double_description``.
"""
