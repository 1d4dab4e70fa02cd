"""Measures a command from its start to its end."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from support import ENVIRONMENT

Command = Sequence[str | Path]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def written(path: Path, document: object) -> Path:
    path.write_text(json.dumps(document))
    return path


def cost_of(command: Command, statuses: Sequence[int] = (0,)) -> Cost:
    """Ends the benchmark unless the command exits as expected, since the time of a wrong answer means nothing."""
    # A child's peak memory starts at its parent's, so GNU time, which is small, stands between.
    with tempfile.NamedTemporaryFile("r") as usage:
        measured = ["time", "--quiet", "--format=%M", f"--output={usage.name}", *command]
        start = time.perf_counter()
        run = subprocess.run(measured, env=ENVIRONMENT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        seconds = time.perf_counter() - start
        if run.returncode not in statuses:
            sys.exit(f"{' '.join(map(str, command))} exited with {run.returncode}:\n{run.stdout[-2000:]}")
        return Cost(seconds, int(usage.read()) * 1024 / 1e6)


def median_costs(commands: Sequence[Command], runs: int, statuses: Sequence[int] = (0,)) -> list[Cost]:
    """The commands take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [[cost_of(command, statuses) for command in commands] for _ in range(runs)]
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]
