"""The hot loops, in Cython. Those that threads share release the GIL."""
