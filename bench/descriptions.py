"""`diff`, and the start of a mock, on the corpus's large real descriptions."""

import statistics
import sys
import tempfile
from pathlib import Path

from support import CORPUS, PINPROOF
from support.commands import cost_of, median_costs
from support.servers import Request, pinproof_mock, running
from support.tables import Figure, judge, print_table

RUNS = 7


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
    diffs = median_costs([[PINPROOF, "diff", *pair] for pair in pairs.values()], RUNS, statuses=(0, 1))
    starts = [seconds_to_start_mock(pair) for pair in pairs.values()]
    rows = []
    for (name, pair), diff, start in zip(pairs.items(), diffs, starts, strict=True):
        size = sum(path.stat().st_size for path in pair) / 1e6
        rows.append([name, f"{size:.1f} MB", f"{diff.seconds:.2f} s", f"{diff.megabytes:.0f} MB", f"{start:.2f} s"])
    print_table(["pair", "size of both", "`diff`", "its peak memory", "mock, start to first answer"], rows)
    return judge(
        [
            Figure("seconds for the slowest `diff`", max(diff.seconds for diff in diffs), at_most=1),
            Figure("megabytes for the largest `diff`", max(diff.megabytes for diff in diffs), at_most=200),
            Figure("seconds for the slowest start", max(starts), at_most=1),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
