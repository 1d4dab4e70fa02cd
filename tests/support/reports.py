"""Makes JSON reports for `pinproof report` to read, and runs the curl lines in them."""

import json
import subprocess
from typing import NamedTuple

from support import ROOT, environment, pinproof

FORMATS = pinproof("completion", "--", "report", "--report", "").stdout.replace("=", "").split()
"""As the program has them, so that a new one meets the tests that all must pass."""
SAMPLE = ROOT / "tests" / "frozen" / "report-1.json"
"""One result of each kind, two removals, a note and a baseline entry that now passes."""

HOSTILE = (
    "\x1b[2J\x07\x00\x9b\u202e\r\nok 9 # SKIP\n```\n</pre></script><script>document.title='run'</script>"
    "<img src=x onerror=\"document.title='run'\">]]>&amp; {0} [a](b) ![a](b) | `x` \\"
)


def result(identifier, status, **fields):
    return {"id": identifier, "status": status, **fields}


def saved(path, *results, **fields):
    path.write_text(json.dumps({"pinproof_report": 1, "command": "check", "results": results, **fields}))
    return path


def hostile_report(path):
    """Has HOSTILE wherever text can stand."""
    message = {"headers": [{"name": HOSTILE, "value": HOSTILE}], "body": HOSTILE}
    evidence = {
        "expected": HOSTILE,
        "got": HOSTILE,
        "differences": [HOSTILE],
        "request": {"method": HOSTILE, "url": HOSTILE, **message},
        "response": {"status": 200, **message},
    }
    texts = dict.fromkeys(["scenario", "subject", "requirement", "reason", "route", "version"], HOSTILE)
    fields = {**texts, "evidence": [evidence], "location": {"file": HOSTILE}}
    return saved(
        path,
        *(result(HOSTILE + status, status, **fields) for status in ["pass", "fail", "warn", "skip", "error"]),
        result(HOSTILE + "known", "fail", excuse=HOSTILE, **fields),
        **dict.fromkeys(["contract", "target", "verdict"], HOSTILE),
        notes=[HOSTILE],
        removals=[{"subject": HOSTILE, "successor": HOSTILE, "announced": "2026-01-01"}],
    )


def rendered(report_format, *arguments):
    run = pinproof("report", *arguments, "--report", f"{report_format}=-")
    assert run.returncode != 2, run.stderr
    return run.stdout


class Arrival(NamedTuple):
    """A request, without the headers that a client adds of its own accord."""

    method: str
    target: str
    headers: list[tuple[str, str]]
    body: bytes


def arrivals_at(stub):
    own = {"Host", "User-Agent", "Accept-Encoding", "Content-Length"}
    return [
        Arrival(it.method, it.target, [line for line in it.headers.items() if line[0] not in own], it.body)
        for it in stub.requests
    ]


def run_in(shell, line, folder, **variables):
    subprocess.run(
        [shell, "-c", line], cwd=folder, env=environment(**variables), capture_output=True, timeout=30, check=True
    )
