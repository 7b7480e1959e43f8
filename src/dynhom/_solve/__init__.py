"""Algorithms on a given tree."""
