"""The mock beside WireMock, Prism and nginx: requests a second, latency, time to start, and memory."""

import statistics
import sys
from contextlib import ExitStack
from typing import NamedTuple

from support.load import CONNECTIONS, load
from support.record import MOCK, REQUEST, body_from_the_mock
from support.servers import Launcher, nginx, prism, running, wiremock
from support.tables import Figure, judge, print_table

STARTS = 5
ROUNDS = 5
ROUND_SECONDS = 5
# The JVM and V8 compile as they go.
WARM_UP_SECONDS = {"pinproof": 1, "WireMock": 25, "Prism": 10, "nginx": 1}
SOAK_REQUESTS = 1_000_000


class Figures(NamedTuple):
    per_second: float
    p99_milliseconds: float
    start_milliseconds: float
    megabytes: float


def milliseconds_to_start(launcher: Launcher, body: str) -> float:
    with running(launcher, REQUEST) as server:
        if server.first_body != body:
            sys.exit(f"{server.process.args!r} gave another body: {server.first_body}")
        return server.seconds_to_first_answer * 1000


def measure(launchers: dict[str, Launcher], body: str) -> dict[str, Figures]:
    """The servers take turns, so that a slow spell of the machine falls on all of them."""
    starts = [{name: milliseconds_to_start(it, body) for name, it in launchers.items()} for _ in range(STARTS)]
    with ExitStack() as stack:
        servers = {name: stack.enter_context(running(it, REQUEST)) for name, it in launchers.items()}
        for name, server in servers.items():
            load(server, REQUEST, WARM_UP_SECONDS[name])
        rounds = [{name: load(it, REQUEST, ROUND_SECONDS) for name, it in servers.items()} for _ in range(ROUNDS)]
        return {
            name: Figures(
                statistics.median(loads[name].per_second for loads in rounds),
                statistics.median(loads[name].p99_milliseconds for loads in rounds),
                statistics.median(milliseconds[name] for milliseconds in starts),
                server.megabytes(),
            )
            for name, server in servers.items()
        }


def growth_of_memory() -> float:
    """Over a million requests, from when the journal is full."""
    with running(MOCK, REQUEST) as mock:
        load(mock, REQUEST, ROUND_SECONDS)
        before = mock.megabytes()
        requests = 0
        while requests < SOAK_REQUESTS:
            requests += load(mock, REQUEST, ROUND_SECONDS).requests
        after = mock.megabytes()
    print(f"A fresh mock held {before:.1f} MB, and {after:.1f} MB after {requests:,} more requests.\n")
    return after / before


def main() -> int:
    body = body_from_the_mock()
    print(f"mock: a record of {len(body)} bytes over {CONNECTIONS} connections; about four minutes\n", flush=True)
    peers = {"WireMock": wiremock, "Prism": prism, "nginx": nginx}
    figures = measure({"pinproof": MOCK} | {name: peer(REQUEST, body) for name, peer in peers.items()}, body)
    print_table(
        ["server", "requests a second", "p99", "start to first answer", "memory after the load"],
        [
            [name, f"{rate:,.0f}", f"{p99:.2f} ms", f"{start:,.0f} ms", f"{megabytes:.0f} MB"]
            for name, (rate, p99, start, megabytes) in figures.items()
        ],
    )
    ours, theirs = figures["pinproof"], figures["WireMock"]
    return judge(
        [
            Figure("requests a second, ours to WireMock's", ours.per_second / theirs.per_second, at_least=3),
            Figure("requests a second, ours to nginx's", ours.per_second / figures["nginx"].per_second, at_least=0.6),
            Figure("p99, WireMock's to ours", theirs.p99_milliseconds / ours.p99_milliseconds, at_least=5),
            Figure("start, WireMock's to ours", theirs.start_milliseconds / ours.start_milliseconds, at_least=40),
            Figure("memory, WireMock's to ours", theirs.megabytes / ours.megabytes, at_least=10),
            Figure("our memory, after a million requests to before", growth_of_memory(), at_most=1.05),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
