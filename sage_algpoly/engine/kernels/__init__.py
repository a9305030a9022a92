"""The hot loops: Cython on machine words, free of the GIL."""
