"""A loopback server whose answers come from a Python function, for targets that owe nothing to the mock."""

import json
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from email.message import Message
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit


@dataclass
class Request:
    method: str
    target: str
    headers: Message
    body: bytes
    connection: int = 0
    """The client's port."""

    @property
    def path(self):
        return urlsplit(self.target).path

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def query(self):
        return {name: values[0] for name, values in parse_qs(urlsplit(self.target).query, True).items()}


@dataclass
class Reply:
    status: int = 200
    body: object = None
    """Bytes as they are; anything else as JSON."""
    headers: dict = field(default_factory=dict)

    def wire(self):
        body = self.body if isinstance(self.body, bytes) else json.dumps(self.body).encode()
        headers = {"Date": formatdate(usegmt=True), "Content-Type": "application/json", "Content-Length": len(body)}
        lines = [f"{name}: {value}" for name, value in (headers | self.headers).items() if value is not None]
        return "\r\n".join([f"HTTP/1.1 {self.status} ", *lines, "", ""]).encode("latin-1") + body


@dataclass
class Stub:
    url: str
    requests: list


@contextmanager
def serving(answer):
    """`answer` takes a Request. It gives a Reply, or raw bytes (or an iterator of them) after which the line drops."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def __getattr__(self, name):
            if name.startswith("do_"):
                return self.respond
            raise AttributeError(name)

        def respond(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            requests.append(request := Request(self.command, self.path, self.headers, body, self.client_address[1]))
            reply = answer(request)
            if isinstance(reply, Reply):
                self.wfile.write(reply.wire())
                return
            self.close_connection = True
            for piece in [reply] if isinstance(reply, bytes) else reply:
                self.wfile.write(piece)

        def handle(self):
            with suppress(ConnectionError):
                super().handle()

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield Stub(f"http://127.0.0.1:{server.server_port}", requests)
        finally:
            server.shutdown()
