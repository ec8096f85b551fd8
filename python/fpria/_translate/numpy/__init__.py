"""NumPy's scalars and arrays. NumPy itself is asked about every type, shape and index."""
