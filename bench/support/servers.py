"""Starts pinproof and its peers on loopback. The peers are set up to give one response, byte for byte."""

import http.client
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from support import ENVIRONMENT, NODE_MODULES, PINPROOF, ROOT
from support.commands import Command

HOST = "127.0.0.1"
MOST_SECONDS_TO_START = 60

# Writes what a server needs into a folder, and gives the command that serves on a port.
Launcher = Callable[[Path, int], Command]


class Request(NamedTuple):
    path: str
    headers: dict[str, str]


class Server(NamedTuple):
    process: subprocess.Popen[bytes]
    port: int
    first_body: str
    seconds_to_first_answer: float

    @property
    def url(self) -> str:
        return f"http://{HOST}:{self.port}"

    def megabytes(self) -> float:
        """Resident now, with that of any workers."""
        pid = self.process.pid
        workers = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        pages = sum(int(Path(f"/proc/{each}/statm").read_text().split()[1]) for each in [pid, *workers])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def pinproof_mock(*arguments: str | Path) -> Launcher:
    return lambda _, port: [PINPROOF, "mock", *arguments, "--quiet", "--port", str(port)]


def nginx(request: Request, body: str) -> Launcher:
    def launch(folder: Path, port: int) -> Command:
        temporary = "".join(f"{kind}_temp_path tmp;" for kind in ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"])
        (folder / "nginx.conf").write_text(f"""
            daemon off; pid nginx.pid; worker_processes auto; events {{}}
            http {{
              {temporary} access_log off; keepalive_requests 100000000; default_type application/json;
              server {{ listen {HOST}:{port}; location = {request.path} {{ return 200 '{body}'; }} }}
            }}""")
        program = shutil.which("nginx", path=f"{ROOT}/build/servers/nginx/usr/sbin:{os.environ['PATH']}")
        return [program or "nginx", "-p", folder, "-c", "nginx.conf", "-e", "error.log"]

    return launch


def wiremock(request: Request, body: str) -> Launcher:
    def launch(folder: Path, port: int) -> Command:
        headers = {name: {"equalTo": value} for name, value in request.headers.items()}
        stub = {
            "request": {"method": "GET", "url": request.path, "headers": headers},
            "response": {"status": 200, "headers": {"Content-Type": "application/json"}, "body": body},
        }
        (folder / "mappings").mkdir()
        (folder / "mappings" / "record.json").write_text(json.dumps(stub))
        (jar,) = (NODE_MODULES / "wiremock" / "build").glob("*.jar")
        quick = ["--no-request-journal", "--disable-request-logging", "--disable-banner"]
        return ["java", "-jar", jar, "--bind-address", HOST, "--port", str(port), "--root-dir", folder, *quick]

    return launch


def prism(request: Request, body: str) -> Launcher:
    def launch(folder: Path, port: int) -> Command:
        response = {"description": "A record", "content": {"application/json": {"example": json.loads(body)}}}
        paths = {request.path: {"get": {"responses": {"200": response}}}}
        description = folder / "openapi.json"
        description.write_text(json.dumps({"openapi": "3.0.3", "info": {"title": "A", "version": "1"}, "paths": paths}))
        program = NODE_MODULES / ".bin" / "prism"
        return [program, "mock", description, "--host", HOST, "--port", str(port), "--verboseLevel", "silent"]

    return launch


def free_port() -> int:
    with socket.create_server((HOST, 0)) as listener:
        return int(listener.getsockname()[1])


def first_body(process: subprocess.Popen[bytes], port: int, request: Request) -> str:
    deadline = time.monotonic() + MOST_SECONDS_TO_START
    while process.poll() is None and time.monotonic() < deadline:
        with closing(http.client.HTTPConnection(HOST, port, timeout=MOST_SECONDS_TO_START)) as connection:
            try:
                connection.request("GET", request.path, headers=request.headers)
                return connection.getresponse().read().decode()
            except ConnectionRefusedError:
                time.sleep(0.001)
    sys.exit(f"no answer from {process.args!r}")


@contextmanager
def running(launcher: Launcher, request: Request) -> Iterator[Server]:
    """The server, once it has answered the request."""
    with tempfile.TemporaryDirectory() as folder:
        port = free_port()
        command = launcher(Path(folder), port)
        start = time.perf_counter()
        with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stdout=subprocess.DEVNULL) as process:
            try:
                body = first_body(process, port, request)
                yield Server(process, port, body, time.perf_counter() - start)
            finally:
                process.terminate()
