"""The functions that the package exports, one a file."""
