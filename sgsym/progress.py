"""How long work tells its caller how far it has come."""

from collections.abc import Callable

Report = Callable[[float], None]  # told what share of the work is done


def unreported(share: float) -> None:
    """Stand for a caller that does not ask."""


def part_of(report: Report, start: int, size: int, whole: int) -> Report:
    """Return the report for a part of the work."""
    return lambda share: report((start + share * size) / whole)
