"""Exact costs as users see them."""

from __future__ import annotations

from fractions import Fraction


def plain_number(value: Fraction) -> int | float:
    return value.numerator if value.denominator == 1 else float(value)


def format_number(value: Fraction) -> str:
    """Every decimal digit, without an exponent; the nearest float for a fraction that has no last digit."""
    if value.denominator == 1:
        return str(value.numerator)
    places = value.denominator.bit_length()
    scaled = value * 10**places
    if scaled.denominator != 1:
        return repr(float(value))
    whole, decimals = divmod(scaled.numerator, 10**places)
    return f"{whole}.{decimals:0{places}}".rstrip("0")
