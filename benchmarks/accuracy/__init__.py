"""Accuracy on simulations with a known history, beside MAFFT, PRANK and IQ-TREE."""
