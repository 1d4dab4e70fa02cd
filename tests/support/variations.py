"""What a correct server is free to do. Each function rewrites one exchange; its name is the variation's."""

import collections
import gzip
import hashlib
import itertools
import re
import zlib

calls = itertools.count()
repeats = collections.defaultdict(itertools.count)
LINK = re.compile(r'<[^>]*>(?:[^,"]|"[^"]*")*')


def each_object(value, change):
    if isinstance(value, list):
        return [each_object(item, change) for item in value]
    if isinstance(value, dict):
        return change({name: each_object(member, change) for name, member in value.items()})
    return value


def extend_records(exchange, fields):
    """Adds to the body itself and to the items of its lists. Other objects may be maps, whose members are data."""

    def extended(value):
        if isinstance(value, list):
            return [extended(item) for item in value]
        if isinstance(value, dict):
            return {name: extended(it) if isinstance(it, list) else it for name, it in value.items()} | fields
        return value

    exchange.response.edit_json(extended)


def add_links(exchange, links):
    own = exchange.response.get("Link")
    exchange.response.set("Link", f"{links}, {own}" if own else links)


def rewrite_own_links(exchange, change):
    exchange.response.edit("Location", change)
    exchange.response.edit("Link", lambda it: re.sub(r"<(/[^>]*)>", lambda link: f"<{change(link[1])}>", it))

    def in_body(members):
        is_link = {name: name in ("href", "next", "prev") and str(it).startswith("/") for name, it in members.items()}
        return {name: change(it) if is_link[name] else it for name, it in members.items()}

    exchange.response.edit_json(lambda body: each_object(body, in_body))


# Bodies


def keys_reversed(exchange):
    exchange.response.edit_json(lambda body: each_object(body, lambda it: dict(reversed(it.items()))))


def items_reversed(exchange):
    def reverse(members):
        return {name: it[::-1] if isinstance(it, list) else it for name, it in members.items()}

    exchange.response.edit_json(lambda body: body[::-1] if isinstance(body, list) else reverse(body))


def extra_fields(exchange):
    extend_records(exchange, {"_meta": {"version": "9.9", "deprecated": True}, "note": None, "": [], "a/b~": "é"})


def times_that_differ(exchange):
    call = next(calls)
    extend_records(exchange, {"seen_at": f"2026-01-01T00:00:00.{call:06}Z", "took": call if call % 2 else call + 0.5})


def ids_that_differ(exchange):
    extend_records(exchange, {"trace": hashlib.sha256(b"%d" % next(calls)).hexdigest()})


def objects_keyed_by_ids(exchange):
    digest = hashlib.sha256(b"%d" % next(calls)).hexdigest()
    word = digest[:8].translate(str.maketrans("0123456789", "ghijklmnop"))
    extend_records(exchange, {"holds": {digest[:24]: {"count": 1}}, "watchers": {f"usr_{word}": {"muted": False}}})


def fields_that_come_and_go(exchange):
    if next(repeats[bytes(exchange.request)]) % 3:
        extend_records(exchange, {"cached": True})


def fields_that_are_null_at_times(exchange):
    extend_records(exchange, {"locked_by": {"name": "ci"} if next(calls) % 3 else None})


def whole_numbers_as_floats(exchange):
    def as_floats(members):
        return {
            name: float(it) if name in ("length", "generation", "size") and type(it) is int else it
            for name, it in members.items()
        }

    exchange.response.edit_json(lambda body: each_object(body, as_floats))


def messages_reworded(exchange):
    def reword(members):
        return {
            name: f"Fehler Nr. {next(calls)}: {it}" if name in ("message", "title") else it
            for name, it in members.items()
        }

    if exchange.response.start[1] >= "400":
        exchange.response.edit_json(lambda body: each_object(body, reword))


def indented_json(exchange):
    exchange.response.edit_json(lambda body: body, indent="\t")
    exchange.response.body += b"\r\n" if exchange.response.body else b""


def escaped_json(exchange):
    exchange.response.body = exchange.response.body.replace(b"/", rb"\/").replace(b"_", rb"\u005f")


# Headers


def charset(exchange):
    exchange.response.edit("Content-Type", lambda it: it.title() + ';Charset="UTF-8"')


def problem_json(exchange):
    if exchange.response.start[1] >= "400":
        exchange.response.edit("Content-Type", lambda _: "application/problem+json")


def extra_headers(exchange):
    exchange.response.headers += [
        ("Set-Cookie", "a=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT"),
        ("Set-Cookie", "b=2"),
        ("Via", "1.1 edge (proxy/1.22.1)"),
        ("X-Empty", ""),
        ("X-Latin", "caf\xe9"),
    ]


def vary_on_several_lines(exchange):
    if vary := exchange.response.get("Vary"):
        exchange.response.set("Vary", "Accept-Encoding", *vary.lower().split(", "))


def every_header_exposed(exchange):
    exchange.response.set("Access-Control-Allow-Credentials")
    for name in ("Allow-Origin", "Expose-Headers", "Allow-Headers"):
        exchange.response.edit(f"Access-Control-{name}", lambda _: "*")


def extra_links(exchange):
    if exchange.response.get("Link"):
        add_links(exchange, '</other>; rel="next"; anchor="/other", </about>; rel=describedby')


def commas_in_links(exchange):
    if exchange.response.get("Link"):
        add_links(exchange, r'</terms?a=1,2;3>; rel="license"; title="a, \"b\"; rel=next, <c>"')


def links_on_several_lines(exchange):
    exchange.response.set("Link", *LINK.findall(exchange.response.get("Link") or ""))


def relations_unquoted(exchange):
    exchange.response.edit("Link", lambda it: re.sub(r'; rel="([a-z-]+)"', lambda rel: f" ;REL={rel[1].upper()}", it))


def several_relations(exchange):
    exchange.response.edit("Link", lambda it: it.replace('>; rel="', '>; type="text/plain"; rel="related '))


def absolute_links(exchange):
    rewrite_own_links(exchange, lambda path: exchange.origin + path)


def headers_reversed(exchange):
    exchange.response.headers.sort(key=lambda line: line[0].lower(), reverse=True)


def padded_values(exchange):
    exchange.response.headers = [(name, f" \t{value} \t") for name, value in exchange.response.headers]


def lower_case_names(exchange):
    exchange.response.headers = [(name.lower(), value) for name, value in exchange.response.headers]


def upper_case_names(exchange):
    exchange.response.headers = [(name.upper(), value) for name, value in exchange.response.headers]


# Transport


def compress(exchange, coding, encode):
    if exchange.response.body and coding in (exchange.request.get("Accept-Encoding") or ""):
        exchange.response.body = encode(exchange.response.body)
        exchange.response.set("Content-Encoding", coding)


def gzip_body(exchange):
    compress(exchange, "gzip", gzip.compress)


def deflate_body(exchange):
    compress(exchange, "deflate", zlib.compress)


def chunked_body(exchange):
    def frame(response):
        chunks = (response.body[:7], response.body[7:])
        response.body = b"".join(b"%x;n=1\r\n%s\r\n" % (len(it), it) for it in chunks if it)
        response.body += b"0\r\nServer-Timing: total;dur=1\r\n\r\n"
        response.set("Content-Length")
        response.set("Transfer-Encoding", "chunked")

    exchange.frame = frame


def connection_close(exchange):
    exchange.response.set("Connection", "close")
    exchange.hang_up = True


def http_1_0(exchange):
    exchange.response.start[0] = "HTTP/1.0"
    exchange.response.set("Connection")
    exchange.frame = lambda response: response.set("Content-Length")
    exchange.hang_up = True


def empty_reason_phrase(exchange):
    exchange.response.start[2:] = [""]


def early_hints(exchange):
    exchange.prelude = b"HTTP/1.1 103 Early Hints\r\nLink: </style.css>; rel=preload\r\nSunset: soon\r\n\r\n"


# In the order in which they are applied: JSON is rewritten before it is compressed.
REWRITES = [
    *(absolute_links, items_reversed, messages_reworded, whole_numbers_as_floats, extra_fields, times_that_differ),
    *(ids_that_differ, objects_keyed_by_ids, fields_that_come_and_go, fields_that_are_null_at_times, keys_reversed),
    *(indented_json, escaped_json, charset, problem_json, extra_headers, vary_on_several_lines, every_header_exposed),
    *(several_relations, relations_unquoted, extra_links, commas_in_links, links_on_several_lines),
    *(gzip_body, deflate_body, chunked_body, connection_close, http_1_0, empty_reason_phrase, early_hints),
    *(headers_reversed, padded_values, lower_case_names, upper_case_names),
]
