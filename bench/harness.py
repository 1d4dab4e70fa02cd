"""The harness beside newman and curl: a thousand requests to nginx, with three assertions on each."""

import sys
import tempfile
from pathlib import Path

from support import NODE_MODULES, PINPROOF
from support.commands import Command, cost_of, median_costs, written
from support.record import REQUEST, body_from_the_mock
from support.servers import nginx, running
from support.tables import Figure, judge, print_table

REQUESTS = 1000
RUNS = 5
# pinproof and curl differ by less than one run differs from the next.
CLOSE_RUNS = 101


def pinproof(folder: Path, url: str, requests: int, status: str) -> Command:
    """A step for each request, so that, as in newman, they go one after another and each is read from the file."""
    expect = {"status": 200, "headers": {"Content-Type": "application/json"}, "json": {"/status": status}}
    steps = [{"send": {"get": f"{REQUEST.path}?n={number}"}, "expect": expect} for number in range(requests)]
    scenario = written(folder / "scenario.json", {"id": "records", "steps": steps})
    own_checks = ["--scenarios", str(scenario), "--only", "records"]
    return [PINPROOF, "check", "http", "--url", url, "--route", REQUEST.path, *own_checks]


def newman(folder: Path, url: str, requests: int, status: str) -> Command:
    tests = [
        "pm.test('status', () => pm.response.to.have.status(200));",
        "pm.test('header', () => pm.response.to.have.header('Content-Type', 'application/json'));",
        f"pm.test('field', () => pm.expect(pm.response.json().status).to.equal('{status}'));",
    ]
    event = [{"listen": "test", "script": {"exec": tests}}]
    items = [{"request": f"{url}{REQUEST.path}?n={number}", "event": event} for number in range(requests)]
    collection = written(folder / "collection.json", {"info": {"name": "records"}, "item": items})
    return [NODE_MODULES / ".bin" / "newman", "run", collection, "--silent"]


def main() -> int:
    print(f"harness: {REQUESTS:,} requests; about two minutes\n", flush=True)
    body = body_from_the_mock()
    with tempfile.TemporaryDirectory() as scratch, running(nginx(REQUEST, body), REQUEST) as server:
        folder = Path(scratch)
        # Each tool must be seen to fail, or it might be quick by checking nothing.
        for tool in pinproof, newman:
            cost_of(tool(folder, server.url, 1, "not what the record says"), statuses=[1])
        ours = pinproof(folder, server.url, REQUESTS, "active")
        curl = ["curl", "-qfs", f"{server.url}{REQUEST.path}?n=[1-{REQUESTS}]"]
        beside_newman = median_costs([ours, newman(folder, server.url, REQUESTS, "active")], RUNS)
        beside_curl = median_costs([ours, curl], CLOSE_RUNS)
    costs = {"pinproof": beside_curl[0], "newman": beside_newman[1], "curl, asserting nothing": beside_curl[1]}
    print_table(
        ["client", "time", "peak memory"],
        [[name, f"{seconds:.3f} s", f"{megabytes:.0f} MB"] for name, (seconds, megabytes) in costs.items()],
    )
    return judge(
        [
            Figure("time, newman's to ours", beside_newman[1].seconds / beside_newman[0].seconds, at_least=50),
            Figure("time, ours to curl's", beside_curl[0].seconds / beside_curl[1].seconds, at_most=1),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
