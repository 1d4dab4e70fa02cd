"""The mock's transport, as a client on a real socket meets it."""

import gzip
import http.client
import json
import re
import resource
import socket
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
from support import pinproof
from support.mock import running_mock

LIMIT = 8 << 20
PLANS = "/api/v1/protocol/plans"
PLAN = f"{PLANS}/1001"
GET_PLAN = f"GET {PLAN} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
OK = b"HTTP/1.1 200 OK\r\n"


@pytest.fixture(scope="module")
def mock():
    with running_mock("nevermined") as running:
        yield running


def read_response(connection):
    with http.client.HTTPResponse(connection) as response:
        response.begin()
        return response.status, response.read()


def send_and_finish(mock, data):
    with mock.connect() as connection, connection.makefile("rb") as replies:
        connection.sendall(data)
        connection.shutdown(socket.SHUT_WR)
        return replies.read()


def plan_of_size(size):
    empty = b'{"metadataAttributes": {"name": "Large"}}'
    return empty + b" " * (size - len(empty))


def in_chunks(body, size=1 << 16):
    pieces = [body[start : start + size] for start in range(0, len(body), size)]
    return b"".join(b"%x\r\n%s\r\n" % (len(piece), piece) for piece in [*pieces, b""])


def post_plan(mock, body, headers):
    return mock.request("POST", PLANS, {**mock.bearer(), "Content-Type": "application/json", **headers}, body)


def descriptor_limit(soft, hard):
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def test_a_thousand_idle_connections_all_stay_and_hold_nobody_up():
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard < 2048:
        pytest.skip(f"a process may have only {hard} descriptors here")
    descriptor_limit(hard, hard)()
    with ExitStack() as stack:
        mock = stack.enter_context(running_mock("nevermined", "--quiet", preexec_fn=descriptor_limit(256, hard)))
        idle = [stack.enter_context(mock.connect()) for _ in range(1000)]
        for connection in idle:
            connection.sendall(GET_PLAN)
            assert read_response(connection)[0] == 200
        assert mock.get(PLAN).status == 200
        idle[0].sendall(GET_PLAN)
        assert read_response(idle[0])[0] == 200


def test_stalled_clients_make_way_when_descriptors_run_out():
    with ExitStack() as stack:
        mock = stack.enter_context(running_mock("nevermined", preexec_fn=descriptor_limit(64, 64)))
        # The undefined-behaviour sanitizer needs a descriptor the first time that a connection's thread ends.
        for _ in range(20):
            with mock.connect() as client:
                client.sendall(GET_PLAN)
                assert client.recv(len(OK)) == OK
        stalled = [stack.enter_context(mock.connect()) for _ in range(60)]
        for _ in range(60):
            stack.enter_context(mock.connect()).sendall(GET_PLAN[:20])
        assert mock.get(PLAN).status == 200
        assert stalled[0].recv(1) == b""


def test_a_client_that_never_reads_holds_up_neither_others_nor_the_stop():
    with socket.socket() as deaf, running_mock("nevermined") as mock:
        plan = mock.request("POST", PLANS, mock.bearer(), {"metadataAttributes": {"name": "x" * (1 << 19)}})
        deaf.connect(("127.0.0.1", urlsplit(mock.url).port))
        deaf.sendall(f"GET {PLANS}/{plan.json['planId']} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode() * 200)
        assert deaf.recv(len(OK)) == OK
        assert mock.get(PLAN).status == 200


def test_a_busy_port_is_an_error(mock):
    port = urlsplit(mock.url).port
    second = pinproof("mock", "railway", "--port", port)
    assert (second.returncode, second.stdout) == (2, "")
    assert second.stderr == f"cannot listen on 127.0.0.1:{port}: Address already in use\n"


def test_one_connection_serves_any_number_of_requests(mock):
    with mock.connect() as connection:
        for _ in range(150):
            connection.sendall(GET_PLAN)
            assert read_response(connection)[0] == 200


def test_pipelined_requests_are_answered_in_order(mock):
    requests = [f"GET {PLAN} HTTP/1.1\r\nHost: a\r\nX-Request-Id: n{n}\r\n\r\n".encode() for n in range(400)]
    replies = send_and_finish(mock, b"".join(requests))
    assert re.findall(rb"x-correlation-id: n(\d+)", replies) == [b"%d" % number for number in range(400)]


@pytest.mark.parametrize("versions", [["1%2E0"], ["1.0", "1.1"]])
def test_a_version_header_is_judged_as_it_was_sent(mock, versions):
    response = mock.get(PLAN, [("Nevermined-Version", version) for version in versions])
    assert (response.status, response.json["code"]) == (400, "BCK.VERSION.0001")


def test_a_header_value_comes_back_byte_for_byte(mock):
    assert mock.get(PLAN, {"X-Request-Id": "a%20b+c%2E"}).headers["x-correlation-id"] == "a%20b+c%2E"


def test_an_escaped_slash_does_not_separate_segments(mock):
    assert mock.get(f"{PLANS}%2F1001", mock.bearer()).status == 404


def test_an_unknown_method_gets_the_providers_own_error(mock):
    response = mock.request("PURGE", PLAN, mock.bearer())
    assert (response.status, response.json["code"]) == (405, "BCK.HTTP.405")


def test_a_post_without_a_length_has_no_body(mock):
    replies = send_and_finish(mock, b"POST /nowhere HTTP/1.1\r\nHost: localhost\r\n\r\n" + GET_PLAN)
    assert re.findall(rb"HTTP/1.1 (\d+)", replies) == [b"404", b"200"]


def test_a_response_is_neither_cut_nor_compressed(mock):
    response = mock.get(PLAN, {"Range": "bytes=0-3", "Accept-Encoding": "br, gzip"})
    assert (response.status, response.headers["Content-Encoding"], response.json["id"]) == (200, None, "1001")


def test_head_tells_the_length_and_sends_no_body(mock):
    reply = send_and_finish(mock, GET_PLAN.replace(b"GET", b"HEAD"))
    assert b"Content-Length: %d\r\n" % len(mock.get(PLAN).body) in reply
    assert reply.endswith(b"\r\n\r\n")


BODY_FORMS = {
    "plain": (bytes, {}),
    "chunked": (in_chunks, {"Transfer-Encoding": "chunked"}),
    "gzip": (gzip.compress, {"Content-Encoding": "gzip"}),
    "deflate": (zlib.compress, {"Content-Encoding": "deflate"}),
    "chunked-gzip": (
        lambda body: in_chunks(gzip.compress(body), 100),
        {"Transfer-Encoding": "chunked", "Content-Encoding": "gzip"},
    ),
}


@pytest.mark.parametrize("form", BODY_FORMS)
def test_a_body_arrives_whole(mock, form):
    encode, headers = BODY_FORMS[form]
    name = "0123456789" * 10_000
    created = post_plan(mock, encode(json.dumps({"metadataAttributes": {"name": name}}).encode()), headers)
    assert mock.get(f"{PLANS}/{created.json['planId']}").json["metadataAttributes"]["name"] == name


@pytest.mark.parametrize("form", ["gzip", "deflate", "chunked-gzip"])
def test_a_compressed_body_that_lacks_its_checksum_is_rejected(mock, form):
    headers = BODY_FORMS[form][1]
    cut = (zlib if form == "deflate" else gzip).compress(plan_of_size(100))[:-4]
    response = post_plan(mock, in_chunks(cut, 10) if "Transfer-Encoding" in headers else cut, headers)
    assert response.status == 400
    assert response.json["details"] == "the body is not chunked or compressed as its headers say"


def test_a_body_of_exactly_the_limit_is_taken(mock):
    assert post_plan(mock, plan_of_size(LIMIT), {}).status == 201


@pytest.mark.parametrize("form", BODY_FORMS)
def test_a_body_over_the_limit_is_refused(mock, form):
    encode, headers = BODY_FORMS[form]
    response = post_plan(mock, encode(plan_of_size(LIMIT + 1)), headers)
    assert (response.status, response.json["code"]) == (413, "BCK.HTTP.413")
    assert response.json["details"] == "the body is larger than 8 MiB"


def test_brotli_is_read_too_and_held_to_the_limit(mock):
    small = b'\x8b\x11\x80{"metadataAttributes":{"name":"br"}}\x03'
    nine_mib_of_spaces = bytes.fromhex("cbffff3ff82540e2b14020f7feaffeff1fbf04401c1601e8de3f00")
    statuses = [post_plan(mock, body, {"Content-Encoding": "br"}).status for body in (small, nine_mib_of_spaces)]
    assert statuses == [201, 413]


def test_a_declared_length_is_refused_before_the_body_comes(mock):
    with mock.connect() as connection:
        connection.sendall(f"POST {PLANS} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {1 << 40}\r\n\r\n".encode())
        assert read_response(connection)[0] == 413


def test_the_client_is_told_to_continue_before_the_body_is_awaited(mock):
    with mock.connect() as connection:
        connection.sendall(b"POST /nowhere HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n")
        assert connection.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
        connection.sendall(b"{}")
        assert read_response(connection)[0] == 404


def test_long_headers_pass_and_oversized_ones_are_refused(mock):
    assert mock.get(PLAN, {"Cookie": "x" * 60_000}).status == 200
    response = mock.get(PLAN, {"Cookie": "x" * (1 << 20)})
    assert (response.status, response.json["details"]) == (431, "the headers are larger than 64 KiB")


def test_deeply_nested_json_is_refused(mock):
    assert post_plan(mock, b'{"a":' * 100_000 + b"1" + b"}" * 100_000, {}).status == 400


def test_concurrent_writes_lose_nothing():
    with running_mock("nevermined") as mock, ThreadPoolExecutor(8) as pool:
        key = mock.bearer()
        names = [f"plan {number}" for number in range(96)]
        list(pool.map(lambda name: mock.request("POST", PLANS, key, {"metadataAttributes": {"name": name}}), names))
        plans = mock.get(PLANS, key).json["plans"]
    assert sorted(plan["metadataAttributes"]["name"] for plan in plans) == sorted(["Starter", "Team", *names])
    assert len({plan["id"] for plan in plans}) == 98


def disrupt(mock, **disruption):
    assert mock.request("POST", "/_pinproof/disruptions", body=disruption).status == 201


def test_a_dropped_connection_carries_no_byte(mock):
    disrupt(mock, drop=True)
    assert send_and_finish(mock, GET_PLAN) == b""


def test_a_delay_holds_up_neither_others_nor_the_stop():
    with ExitStack() as outlives_the_mock:
        with running_mock("nevermined") as mock:
            disrupt(mock, delay_ms=600_000, match={"path": "*/1002"})
            delayed = outlives_the_mock.enter_context(mock.connect())
            delayed.sendall(GET_PLAN + GET_PLAN.replace(b"1001", b"1002"))
            assert read_response(delayed)[0] == 200
            assert mock.get(PLAN).status == 200
        assert delayed.recv(1) == b""


def test_a_delayed_response_comes_in_the_end(mock):
    disrupt(mock, delay_ms=20)
    assert mock.get(PLAN).status == 200
