"""The tutorial's API. Version 2 renames a book's `name` to `title`."""

import argparse
import json
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

BOOKS: list[dict[str, object]] = [
    {"id": 101, "title": "Middlemarch", "genre": "novel", "pages": 880},
    {"id": 102, "title": "Leaves of Grass", "genre": "poetry", "pages": 145},
    {"id": 103, "title": "Persuasion", "genre": "novel", "pages": 249},
]

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--port", type=int, default=8321)
parser.add_argument("--bug", choices=["pages-as-text", "filter-ignored", "rename-leaks"])
options = parser.parse_args()


def shown(book: dict[str, object], version: str) -> dict[str, object]:
    if version == "2" or options.bug == "rename-leaks":
        return book
    pages = str(book["pages"]) if options.bug == "pages-as-text" else book["pages"]
    return {"id": book["id"], "name": book["title"], "genre": book["genre"], "pages": pages}


def answer(target: str, version: str) -> tuple[int, object]:
    if version not in ("1", "2"):
        return 400, {"code": "bad_version", "message": "The supported versions are 1 and 2."}
    url = urlsplit(target)
    if url.path == "/books":
        genres = None if options.bug == "filter-ignored" else parse_qs(url.query).get("genre")
        return 200, [shown(book, version) for book in BOOKS if not genres or book["genre"] in genres]
    for book in BOOKS:
        if url.path == f"/books/{book['id']}":
            return 200, shown(book, version)
    return 404, {"code": "not_found", "message": "There is nothing at this path."}


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        version = ",".join(self.headers.get_all("Api-Version", ["1"]))
        status, body = answer(self.path, version)
        data = json.dumps(body).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(data)))
        self.send_header("Vary", "Api-Version")
        if status != 400:
            self.send_header("Api-Version", version)
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(data)

    def do_HEAD(self) -> None:
        self.do_GET()

    def log_message(self, format: str, *arguments: object) -> None:
        pass


with ThreadingHTTPServer(("127.0.0.1", options.port), Handler) as server:
    print(f"http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()
