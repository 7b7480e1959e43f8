"""Notices on standard error, and a progress bar if that is a terminal."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click

from .._model.progress import Progress


class _Notices(Progress):
    def notice(self, message: str) -> None:
        # Nobody reading the notices is no reason to lose the result.
        with suppress(OSError):
            click.echo(f"Notice: {message}", err=True)


@contextmanager
def reporting(quiet: bool) -> Iterator[Progress]:
    if quiet:
        yield Progress()
    elif sys.stderr is None or not sys.stderr.isatty():
        yield _Notices()
    else:
        from .terminal import terminal_progress

        with terminal_progress() as progress:
            yield progress
