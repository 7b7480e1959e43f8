"""A worker process. Standard input brings the problem and then jobs; standard output takes messages."""

from __future__ import annotations

import os
import pickle
import sys
from queue import SimpleQueue
from threading import Thread
from typing import Any

from .base import Message, perform


def serve() -> None:
    inbox: SimpleQueue[Any] = SimpleQueue()
    replies, sys.stdout = sys.stdout.buffer, sys.stderr

    def listen() -> None:
        # The pipe closes however the parent ends, even by kill -9.
        try:
            while True:
                inbox.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    def send(message: Message) -> None:
        try:
            replies.write(pickle.dumps(message))
            replies.flush()
        except OSError:
            os._exit(0)

    Thread(target=listen, daemon=True).start()
    problem = pickle.loads(inbox.get())
    while True:
        ticket, job = inbox.get()
        perform(ticket, job, problem, lambda: False, send)
