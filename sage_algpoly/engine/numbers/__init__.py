"""Real number fields: exact arithmetic, proven signs, and residues modulo primes.

Read ``field`` first.
"""
