"""Prints figures as the tables of docs/speed.md."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Figure(NamedTuple):
    name: str
    measured: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def holds(self) -> bool:
        too_low = self.at_least is not None and self.measured < self.at_least
        too_high = self.at_most is not None and self.measured > self.at_most
        return not (too_low or too_high)

    @property
    def target(self) -> str:
        return f"at least {self.at_least:g}" if self.at_least is not None else f"at most {self.at_most:g}"


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [heads, ["---"] * len(heads), *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("|", " | ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)), "|")
    print(flush=True)


def judge(figures: Sequence[Figure]) -> int:
    """Prints each figure beside its target, and gives the exit status."""
    print_table(
        ["figure", "measured", "target"],
        [[it.name, f"{it.measured:.4g}", it.target + ("" if it.holds else ": MISSED")] for it in figures],
    )
    return 0 if all(it.holds for it in figures) else 1
