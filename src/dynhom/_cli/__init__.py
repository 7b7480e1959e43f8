"""The `dynhom` command. Each subcommand has a file of its own, and is imported only when it is used."""

import sys

INTERRUPTED = 130


def main() -> None:
    # Imported here, so that Ctrl-C during start-up shows no traceback either.
    try:
        from .entry import run_process

        sys.exit(run_process())
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
