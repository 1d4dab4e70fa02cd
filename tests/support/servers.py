"""Runs third-party servers on loopback for the tests under interop/."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager

from support import ROOT, environment

SERVERS = ROOT / "tests" / "interop" / "servers"
INSTALLED = ROOT / "build" / "servers"
# Debian's python3-* packages belong to Debian's interpreter, which may not be the first on PATH.
SYSTEM_PYTHON = shutil.which("python3", path=os.defpath)


@contextmanager
def running(*command, env=None):
    """Gives the URL of a server that takes a listening socket's descriptor as its last argument.

    The socket listens before the server starts, so no port can be taken in between, and a request waits for it.
    """
    with tempfile.TemporaryDirectory() as folder:
        with socket.create_server(("127.0.0.1", 0)) as listener:
            url = f"http://127.0.0.1:{listener.getsockname()[1]}"
            arguments = [*map(str, command), str(listener.fileno())]
            process = subprocess.Popen(
                arguments, cwd=folder, env=environment(**(env or {})), pass_fds=[listener.fileno()]
            )
        with process:
            try:
                wait_for_an_answer(url)
                yield url
            finally:
                process.kill()


def wait_for_an_answer(url):
    host, port = url.removeprefix("http://").split(":")
    with socket.create_connection((host, int(port)), timeout=180) as connection:
        connection.sendall(b"GET / HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n\r\n")
        assert connection.recv(5) == b"HTTP/", "the server did not start"
