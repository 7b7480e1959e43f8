"""report.html: one offline page, built from the files of a result folder alone."""

from .page import write_report

__all__ = ["write_report"]
