"""What ten times the endpoints, versions, records or operations cost, each scaled alone."""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from support import PINPROOF
from support.commands import Command, cost_of, median_costs, written
from support.generated import Document, contract, description
from support.tables import Figure, judge, print_table

RUNS = 5


def check(folder: Path, document: Document) -> Command:
    """Loads the contract, and runs both the mock and the harness on it, at every version."""
    return [PINPROOF, "check", written(folder / "api.json", document), "--mock", "--thorough"]


def descriptions(folder: Path, operations: int) -> list[Path]:
    return [written(folder / f"v{version}.json", description(operations // 3, version)) for version in (1, 2)]


def check_described(folder: Path, operations: int) -> Command:
    cost_of([PINPROOF, "init", "--openapi", *descriptions(folder, operations), "-o", folder / "api.yaml"])
    return [PINPROOF, "check", folder / "api.yaml", "--mock"]


class Axis(NamedTuple):
    name: str
    # Large enough that the time to start a process hides nothing.
    small: int
    command: Callable[[Path, int], Command]
    most_growth: int = 12


AXES = [
    Axis("endpoints", 200, lambda folder, size: check(folder, contract(resources=size // 2))),
    Axis("versions", 100, lambda folder, size: check(folder, contract(versions=size))),
    Axis("changes", 50, lambda folder, size: check(folder, contract(versions=501, renames=size))),
    # Two sizes grow here, and every version is held to every change.
    Axis(
        "versions and changes", 50, lambda folder, size: check(folder, contract(versions=size + 1, renames=size)), 144
    ),
    Axis("records", 5000, lambda folder, size: check(folder, contract(records=size // 5))),
    Axis("operations, in `check`", 300, check_described),
    Axis("operations, in `diff`", 900, lambda folder, size: [PINPROOF, "diff", *descriptions(folder, size)]),
]


def main() -> int:
    print(f"scaling: the median of {RUNS} runs; about three minutes\n", flush=True)
    rows, figures = [], []
    for name, size, command, most in AXES:
        with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
            small, large = median_costs([command(Path(one), size), command(Path(other), 10 * size)], RUNS)
        seconds = f"{small.seconds:.2f} s, {large.seconds:.2f} s"
        rows.append([name, f"{size:,}, {10 * size:,}", seconds, f"{small.megabytes:.0f} MB, {large.megabytes:.0f} MB"])
        figures.append(Figure(f"growth of time with {name}", large.seconds / small.seconds, at_most=most))
        figures.append(Figure(f"growth of memory with {name}", large.megabytes / small.megabytes, at_most=most))
    print_table(["what grows", "from, to", "time", "peak memory"], rows)
    return judge(figures)


if __name__ == "__main__":
    sys.exit(main())
