"""Typed wrappers over the compiled core: plain arrays in and out."""

from ._core import Fitch, Side
from .kernel import Kernel, instruction_set

__all__ = ["Fitch", "Kernel", "Side", "instruction_set"]
