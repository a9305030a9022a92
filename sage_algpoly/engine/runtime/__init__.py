"""How work is run, and nothing of what it computes: threads, child processes, memory, progress.

Read ``workers`` first.
"""
