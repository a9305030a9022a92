"""Translates a file's goals to the engine's. Read ``dispatch`` first.

Each goal is a function of a ``Job`` and of its own name, which adds to the job's findings.
"""
