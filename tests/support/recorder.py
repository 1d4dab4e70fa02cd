"""A loopback server that keeps what arrives."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

CLIENTS_OWN = {"Host", "User-Agent", "Accept-Encoding", "Content-Length"}


@dataclass
class Arrival:
    method: str
    target: str
    headers: list[tuple[str, str]]
    """In order, without those that a client adds of its own accord."""
    body: bytes


Answer = tuple[int, dict[str, str], str]


@contextmanager
def recording_server(
    answer: Callable[[Arrival], Answer] = lambda _: (200, {}, ""),
) -> Iterator[tuple[str, list[Arrival]]]:
    arrivals = []

    class Handler(BaseHTTPRequestHandler):
        def serve(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            headers = [line for line in self.headers.items() if line[0] not in CLIENTS_OWN]
            arrival = Arrival(self.command, self.path, headers, body)
            arrivals.append(arrival)
            status, fields, text = answer(arrival)
            self.send_response(status)
            for name, value in {**fields, "Content-Length": len(text.encode())}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(text.encode())

        do_GET = do_HEAD = do_POST = do_PUT = do_DELETE = do_OPTIONS = serve

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", arrivals
        finally:
            server.shutdown()
