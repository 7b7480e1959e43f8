"""Typed wrappers over the compiled core: plain arrays in and out."""

from ._core import Side
from .kernel import Kernel, instruction_set

__all__ = ["Kernel", "Side", "instruction_set"]
