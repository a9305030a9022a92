"""Linear programs, and what they tell about a cone without its other description.

Floats guess, and exact arithmetic proves. Read ``program`` first, and then ``redundancy``.
"""
