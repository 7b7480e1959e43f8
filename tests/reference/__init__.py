"""Plain Python twins of the compiled kernels, and brute force."""
