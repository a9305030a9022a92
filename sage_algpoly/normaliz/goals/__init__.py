"""Translates a file's goals to the engine's. Read ``dispatch`` first."""
