"""Finding the tree."""
