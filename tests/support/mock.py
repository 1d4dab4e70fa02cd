"""Runs `pinproof mock` and talks to it with nothing but the standard library."""

import http.client
import json
import re
import shlex
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from support import PINPROOF, environment

TIMEOUT = 30


@dataclass
class Response:
    status: int
    headers: http.client.HTTPMessage
    """Names match in any case, an absent one gives None, and `get_all` gives each line of a repeated one."""
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


def request(url, method, target, headers=(), body=None):
    """Sends one request on a new connection, adding no header but Host and those that describe the body.

    `headers` is a dict, or a list of pairs where a name repeats; values may be bytes. A `body` that is not bytes is
    sent as JSON.
    """
    lines = list(headers.items() if isinstance(headers, dict) else headers)
    names = {name.lower() for name, _ in lines}
    if body is not None and not isinstance(body, bytes):
        body = json.dumps(body).encode()
        if "content-type" not in names:
            lines.append(("Content-Type", "application/json"))
    if body is not None and not names & {"content-length", "transfer-encoding"}:
        lines.append(("Content-Length", str(len(body))))

    with closing(http.client.HTTPConnection(urlsplit(url).netloc, timeout=TIMEOUT)) as connection:
        connection.putrequest(method, target, skip_host="host" in names, skip_accept_encoding=True)
        for name, value in lines:
            connection.putheader(name, value)
        connection.endheaders(body)
        response = connection.getresponse()
        return Response(response.status, response.headers, response.read())


@dataclass
class Mock:
    url: str
    process: subprocess.Popen
    log_file: Path

    @property
    def log(self):
        """Its standard error so far."""
        return self.log_file.read_text()

    @property
    def keys(self):
        """The secrets that the mock chose, by the key's name in lower case with `_` for `-`."""
        shown = re.findall(r"^ *export PINPROOF_KEY_(\w+)=(.*)$", self.log, re.MULTILINE)
        return {name.lower(): shlex.split(secret)[0] for name, secret in shown}

    def bearer(self, key="default"):
        return {"Authorization": f"Bearer {self.keys[key]}"}

    def request(self, method, target, headers=(), body=None):
        return request(self.url, method, target, headers, body)

    def get(self, target, headers=()):
        return self.request("GET", target, headers)

    def connect(self):
        """A bare socket, for what an HTTP client would refuse to send."""
        address = urlsplit(self.url)
        return socket.create_connection((address.hostname, address.port), timeout=TIMEOUT)


@contextmanager
def running_mock(contract, *flags, env=None, **popen_options) -> Iterator[Mock]:
    """Serves a suite or a file on a free port, and insists that it stops cleanly."""
    command = [PINPROOF, "mock", str(contract), "--port", "0", *map(str, flags)]
    with tempfile.NamedTemporaryFile("a") as log:
        process = subprocess.Popen(
            command, env=environment(**(env or {})), stdout=subprocess.PIPE, stderr=log, text=True, **popen_options
        )
        with process:
            try:
                mock = Mock(process.stdout.readline().strip(), process, Path(log.name))
                assert mock.url, f"the mock did not start:\n{mock.log}"
                yield mock
                process.terminate()
                assert process.wait(TIMEOUT) == 0, f"the mock did not stop cleanly:\n{mock.log[-8000:]}"
            except BaseException:
                # pytest shows this beside the failure. It is where a sanitizer's report would be.
                print(Path(log.name).read_text(errors="replace")[-20_000:])
                raise
            finally:
                process.kill()
