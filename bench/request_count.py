"""How many requests a read-only check sends to a large API. A count does not depend on the machine."""

import json
import sys
import tempfile
from pathlib import Path

from support import PINPROOF, generated
from support.commands import cost_of, written
from support.tables import Figure, judge


def main() -> int:
    print("request_count: 200 endpoints at 5 versions, with a bearer key and 20 renames\n", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        contract, report = written(Path(folder, "api.json"), generated.large_api()), Path(folder, "report.json")
        cost_of([PINPROOF, "check", contract, "--mock", "--report", f"json={report}"])
        requests = json.loads(report.read_text())["requests"]
    return judge([Figure("requests", requests, at_most=2200)])


if __name__ == "__main__":
    sys.exit(main())
