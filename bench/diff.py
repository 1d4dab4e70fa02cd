"""Times `pinproof diff` on the corpus's large pairs, and fails if one is over budget."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
PINPROOF = Path(os.environ.get("PINPROOF_BINARY", ROOT / "build" / "pinproof"))
LARGE = Path(os.environ.get("PINPROOF_CORPUS", ROOT.parent / "shared" / "corpus")) / "large"
RUNS = 7
MOST_SECONDS = 1.0
MOST_MEGABYTES = 200


class Run(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    lines: int


def run_once(old: Path, new: Path) -> Run:
    start = time.perf_counter()
    with subprocess.Popen([PINPROOF, "diff", old, new], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        lines = len(process.stdout.readlines())
        _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"pinproof could not compare {old} and {new}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(wall, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6, lines)


def main() -> int:
    pairs = [(old, old.with_stem("new")) for old in sorted(LARGE.glob("*/old.*"))]
    if not pairs:
        print(f"diff: skipped, since there are no descriptions in {LARGE}; set PINPROOF_CORPUS")
        return 0
    print(f"diff: the median of {RUNS} runs; the budget is {MOST_SECONDS} s and {MOST_MEGABYTES} MB")
    print(f"{'pair':20}{'input MB':>10}{'wall s':>10}{'CPU s':>10}{'peak MB':>10}{'lines':>10}")
    over_budget = False
    for old, new in pairs:
        runs = [run_once(old, new) for _ in range(RUNS)]
        wall = statistics.median(run.wall for run in runs)
        cpu = statistics.median(run.cpu for run in runs)
        peak = max(run.megabytes for run in runs)
        size = (old.stat().st_size + new.stat().st_size) / 1e6
        over = wall > MOST_SECONDS or peak > MOST_MEGABYTES
        over_budget |= over
        figures = f"{size:10.1f}{wall:10.2f}{cpu:10.2f}{peak:10.0f}{runs[0].lines:10}"
        print(f"{old.parent.name:20}{figures}{'  over budget' if over else ''}")
    return int(over_budget)


if __name__ == "__main__":
    sys.exit(main())
