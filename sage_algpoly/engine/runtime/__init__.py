"""How work is run, and nothing of what it computes: threads, child processes, memory, progress.

Read ``workers`` first. ``system`` tells what the machine grants, and ``libraries`` loads the rest.
"""
