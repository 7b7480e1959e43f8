"""The limits on input. docs/input.md states them."""

MAX_FILE_BYTES = 256 * 2**20
"""Of one file, after unpacking."""
MAX_SEQUENCE_LENGTH = 2_000_000
MAX_TAXA = 200_000
MAX_NESTING = 200_000
MAX_TREE_NODES = 1_000_000
MAX_NAME_LENGTH = 10_000
MAX_FRAGMENTS = 10_000
MAX_SETTINGS_BYTES = 2**20
"""Of a cost matrix or a TOML file."""
