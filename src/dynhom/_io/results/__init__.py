"""The result folder, as docs/output.md describes it."""
