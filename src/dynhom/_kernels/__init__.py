"""Typed wrappers over the compiled core: plain arrays in and out."""

from .kernel import Kernel, instruction_set

__all__ = ["Kernel", "instruction_set"]
