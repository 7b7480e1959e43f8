"""Sequences evolved along a tree, with their true history. Imports only `_model`."""
