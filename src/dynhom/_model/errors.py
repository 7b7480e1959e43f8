"""The errors that dynhom raises on purpose. Each says where, why, and what to do."""

from __future__ import annotations


class DynhomError(Exception):
    """Base class. `file` and `line` are None where the fault has no place in a file."""

    exit_status = 1

    def __init__(
        self, cause: str, remedy: str | None = None, file: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, remedy, file, line)
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, self.line and f"line {self.line}") if part)
        message = f"{place}: {self.cause}" if place else self.cause
        return f"{message}\n{self.remedy}" if self.remedy else message


class InputError(DynhomError):
    """The data cannot be used as they are."""


class OutputError(DynhomError):
    """The output cannot be written where it should go."""


class TooLargeError(DynhomError):
    """The job is past a stated limit."""


class UsageError(DynhomError):
    """An option has a value that makes no sense, or options contradict each other."""

    exit_status = 2
