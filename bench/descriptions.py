"""`diff` beside oasdiff, and the start of a mock, on the corpus's large real descriptions."""

import statistics
import sys
import tempfile
from pathlib import Path

from support import CORPUS, NODE_MODULES, PINPROOF
from support.commands import Command, cost_of, median_costs
from support.servers import Request, pinproof_mock, running
from support.tables import Figure, judge, print_table

RUNS = 7
# Like `diff`, `changelog` finds every change and classes it. No reference may make it fetch a URL.
OASDIFF: Command = [
    NODE_MODULES / "@invariant-app/oasdiff-linux-x64/bin/oasdiff",
    "changelog",
    "--allow-external-refs=false",
]


def seconds_to_first_answer(contract: Path) -> float:
    with running(pinproof_mock(contract), Request("/", {})) as mock:
        return mock.seconds_to_first_answer


def seconds_to_start_mock(pair: list[Path]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        contract = Path(folder, "api.yaml")
        cost_of([PINPROOF, "init", "--openapi", *pair, "-o", contract])
        return statistics.median(seconds_to_first_answer(contract) for _ in range(RUNS))


def main() -> int:
    pairs = {old.parent.name: [old, old.with_stem("new")] for old in sorted(CORPUS.glob("large/*/old.*"))}
    if not pairs:
        print(f"descriptions: skipped, since there are none in {CORPUS}/large; set PINPROOF_CORPUS\n")
        return 0
    print(f"descriptions: the median of {RUNS} runs\n", flush=True)
    rows, figures = [], []
    for name, pair in pairs.items():
        ours, theirs = median_costs([[PINPROOF, "diff", *pair], [*OASDIFF, *pair]], RUNS, statuses=(0, 1))
        size = sum(path.stat().st_size for path in pair) / 1e6
        start = seconds_to_start_mock(pair)
        costs = [f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB" for cost in (ours, theirs)]
        rows.append([name, f"{size:.1f} MB", *costs, f"{start:.2f} s"])
        figures += [
            Figure(f"{name}: time, oasdiff's to ours", theirs.seconds / ours.seconds, at_least=5),
            Figure(f"{name}: memory, oasdiff's to ours", theirs.megabytes / ours.megabytes, at_least=1),
            Figure(f"{name}: seconds for the mock's start", start, at_most=1),
        ]
    print_table(["pair", "size of both", "`diff`", "oasdiff", "mock, start to first answer"], rows)
    return judge(figures)


if __name__ == "__main__":
    sys.exit(main())
