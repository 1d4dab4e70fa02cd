"""Loads a server with wrk."""

import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from support import ENVIRONMENT
from support.servers import Request, Server

CONNECTIONS = 32


class Load(NamedTuple):
    requests: int
    per_second: float
    p99_milliseconds: float


def load(server: Server, request: Request, seconds: int) -> Load:
    headers = [f"--header={name}: {value}" for name, value in request.headers.items()]
    options = ["--threads=1", f"--connections={CONNECTIONS}", f"--duration={seconds}s", "--timeout=10s"]
    command = ["wrk", *options, *headers, f"--script={Path(__file__).with_suffix('.lua')}", server.url + request.path]
    output = subprocess.run(command, env=ENVIRONMENT, check=True, capture_output=True, text=True).stdout
    figures = json.loads(output.splitlines()[-1])
    if figures["errors"]:
        sys.exit(f"{figures['errors']} requests to {server.process.args!r} failed")
    return Load(figures["requests"], figures["requests"] * 1e6 / figures["microseconds"], figures["p99"] / 1000)
