"""The algorithms. Importing anything in here loads Numba."""
