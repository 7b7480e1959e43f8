"""Run the command line, and turn every way that it can end into a message and an exit status."""

from __future__ import annotations

import os
import signal
import sys
from contextlib import suppress

import click

from .._model.errors import DynhomError
from . import INTERRUPTED
from .group import group


def run_process() -> int:
    # NumPy's own threads would spin beside ours, whatever --threads says.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    status = run(sys.argv[1:])
    try:
        print(end="", flush=True)
    except OSError:
        # Python would try to flush again on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status


def run(arguments: list[str]) -> int:
    try:
        status = group.main(arguments, "dynhom", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except DynhomError as error:
        return _fail(f"Error: {error}", error.exit_status)
    except (KeyboardInterrupt, click.Abort):
        return _fail("Interrupted.", INTERRUPTED)
    except MemoryError:
        return _fail(
            "Error: out of memory\nUse fewer threads or a cheaper method, or cut long sequences with `#`."
        )
    except BrokenPipeError:
        return 1
    except OSError as error:
        return _fail(f"Error: {error}")
    except Exception as error:
        # NumPy reports Ctrl-C during its import as an ImportError.
        if isinstance(error.__context__, KeyboardInterrupt):
            return _fail("Interrupted.", INTERRUPTED)
        if os.environ.get("DYNHOM_DEBUG"):
            raise
        return _fail(
            f"Error: a fault in dynhom itself: {error!r}\nRun again with DYNHOM_DEBUG=1, and report it."
        )
    return status if isinstance(status, int) else 0


def _fail(message: str, status: int = 1) -> int:
    with suppress(OSError):
        click.echo(message, err=True)
    return status
