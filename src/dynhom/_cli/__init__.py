"""The `dynhom` command. Each subcommand has a file of its own, and is imported only when it is used."""

from .entry import main

__all__ = ["main"]
