"""Times a mock of the corpus's large descriptions from start to first answer, and fails if one is over budget."""

import http.client
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from diff import LARGE, MOST_SECONDS, PINPROOF, RUNS


def seconds_to_first_answer(contract: Path) -> float:
    start = time.perf_counter()
    command = [str(PINPROOF), "mock", str(contract), "--port", "0", "--quiet"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as mock:
        try:
            assert mock.stdout is not None
            address = mock.stdout.readline().strip().removeprefix("http://")
            with closing(http.client.HTTPConnection(address, timeout=30)) as connection:
                connection.request("GET", "/")
                connection.getresponse()
            return time.perf_counter() - start
        finally:
            mock.terminate()


def main() -> int:
    folders = sorted(old.parent for old in LARGE.glob("*/old.*"))
    if not folders:
        print(f"described_mock: skipped, since there are no descriptions in {LARGE}; set PINPROOF_CORPUS")
        return 0
    print(f"described_mock: the median of {RUNS} starts; the budget is {MOST_SECONDS} s")
    slowest = 0.0
    for folder in folders:
        with tempfile.TemporaryDirectory() as scratch:
            contract = Path(scratch) / "api.yaml"
            files = [*folder.glob("old.*"), *folder.glob("new.*")]
            subprocess.run([PINPROOF, "init", "--openapi", *files, "-o", contract], check=True, capture_output=True)
            seconds = statistics.median(seconds_to_first_answer(contract) for _ in range(RUNS))
        print(f"{folder.name:20}{seconds:10.2f} s")
        slowest = max(slowest, seconds)
    return int(slowest > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
