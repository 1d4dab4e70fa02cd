"""What cannot be judged is one error, and nothing that a target sends is a crash."""

import itertools
import socket
import threading

import pytest
from support import pinproof, widgets
from support.check import check, write
from support.stub import Reply, serving
from support.widgets import Widgets


def one_line(run):
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (3, "", 1), run.stdout + run.stderr
    return run.stderr


def test_a_closed_port():
    with socket.socket() as unopened:
        unopened.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unopened.getsockname()[1]}"
        line = one_line(pinproof("check", "railway", "--url", url))
    assert f"cannot reach {url}: could not connect; is the server running on that port?" in line


def test_a_target_that_hangs():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        line = one_line(pinproof("check", "railway", "--url", url, "--timeout", "0.2"))
    assert "no complete answer within 0.2 s (--timeout allows longer)" in line


@pytest.mark.parametrize("status", [401, 403])
def test_a_wrong_key(status):
    with serving(lambda _: Reply(status, {"message": "wrong-secret is unknown"})) as target:
        line = one_line(pinproof("check", "layers", "--url", target.url, "--key", "default=wrong-secret"))
    assert f"rejects the key 'default': GET /v2/content answers {status}" in line
    assert len(target.requests) <= 12


def test_no_key_where_every_route_needs_one():
    with serving(lambda _: Reply(401, {})) as target:
        line = one_line(pinproof("check", "layers", "--url", target.url))
    assert "there is no secret for the key 'default'; give one with --key default=SECRET" in line


def test_some_other_server():
    with serving(lambda _: Reply(404, b"<h1>nothing here</h1>")) as target:
        line = one_line(pinproof("check", "railway", "--url", target.url))
    assert "no route of the contract answers" in line


def test_a_redirect_is_named_and_not_followed():
    with serving(Widgets()) as elsewhere, serving(lambda _: Reply(301, b"", {"Location": elsewhere.url})) as target:
        line = one_line(pinproof("check", "railway", "--url", target.url))
    assert f"gives 301, a redirect to {elsewhere.url}" in line
    assert elsewhere.requests == []


def test_a_lasting_429():
    with serving(lambda _: Reply(429, {}, {"Retry-After": "3600"})) as target:
        line = one_line(pinproof("check", "railway", "--url", target.url))
    assert "keeps answering 429 with Retry-After: 3600; lower --rate, or try later" in line
    assert len(target.requests) == 1


@pytest.mark.parametrize(("failure", "error"), [(b"", "target/unreachable"), (Reply(502, b""), "target/unreachable")])
def test_a_target_that_goes_down_in_mid_run(tmp_path, failure, error):
    api, count = Widgets(), itertools.count()
    with serving(lambda request: api(request) if next(count) < 20 else failure) as target:
        verdict = check(widgets.contract(tmp_path), "--url", target.url)
    assert (verdict.status, verdict.alarms) == (3, {error})


def test_a_key_that_lapses_in_mid_run(tmp_path):
    api, count = Widgets(), itertools.count()

    def answer(request):
        if next(count) < 5 and request.headers["Authorization"] == "Bearer short-lived":
            return api(request)
        return Reply(401, {})

    contract = widgets.contract(tmp_path, "auth: bearer")
    with serving(answer) as target:
        verdict = check(contract, "--url", target.url, "--key", "default=short-lived", "--only", "shapes")
    assert (verdict.status, verdict.alarms) == (3, {"target/key-rejected"})


HEAD = b"HTTP/1.1 200 OK\r\nContent-Type: application/json\r\n"


@pytest.mark.parametrize(
    ("reply", "status", "said"),
    [
        (lambda: itertools.chain([HEAD + b"\r\n"], itertools.repeat(b"[" * 65536, 64)), "error", "over 65536 bytes"),
        (lambda: itertools.chain([HEAD], itertools.repeat(b"X-A: b\r\n" * 1000, 64)), "error", "headers are over"),
        (lambda: HEAD + b"Content-Length: 500\r\n\r\n{", "error", "499 bytes"),
        (lambda: HEAD + b"Transfer-Encoding: chunked\r\n\r\nzz\r\n", "error", "chunk"),
        (lambda: b"\x00\xff not http", "error", "HTTP/0.9"),
        (lambda: Reply(200, b'{"id": "\xff\xfe"}'), "fail", "a body that is not JSON"),
        (lambda: Reply(200, b"[" * 30000 + b"]" * 30000), "fail", "a body that is not JSON"),
    ],
    ids=["endless", "endless headers", "truncated", "mis-framed", "not HTTP", "not UTF-8", "deep"],
)
def test_a_broken_response_of_one_route_is_that_routes_result(tmp_path, reply, status, said):
    api = Widgets()
    with serving(lambda request: reply() if request.path == "/widgets/w-71" else api(request)) as target:
        flags = ["--only", "shapes/route-at-version", "--max-response", "64KiB"]
        verdict = check(widgets.contract(tmp_path), "--url", target.url, *flags)
    result = verdict.results["shapes/route-at-version/GET-widgets-id/2"]
    assert result["status"] == status
    assert said in (result.get("reason") or result["evidence"][0]["got"])
    assert "shapes/route-at-version/GET-widgets/2" in verdict.ids("pass")


def test_a_run_of_nothing_but_skips_is_no_verdict(tmp_path):
    with serving(Widgets(records={})) as target:
        verdict = check(widgets.contract(tmp_path), "--url", target.url, "--only", "shapes/route-at-version")
    assert verdict.status == 3
    assert {result["reason"] for result in verdict.results.values()} == {
        "GET /widgets gives no records; create one on the target",
        "GET /widgets gives no widget record; create one on the target",
    }


def test_wait_gives_a_deployment_time_to_come_up(tmp_path):
    api, up = Widgets(), threading.Event()

    def answer(request):
        if up.is_set():
            return api(request)
        if len(target.requests) == 3:
            up.set()
        return Reply(502, b"")

    with serving(answer) as target:
        assert check(widgets.contract(tmp_path), "--url", target.url).status == 3
        assert check(widgets.contract(tmp_path), "--url", target.url, "--wait", "30").status == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "there is no target: give --url URL or set PINPROOF_URL"),
        (["--url", ""], "there is no target: give --url URL or set PINPROOF_URL"),
        (["--url", "staging.example.com"], "the target is not a URL"),
        (["--mock", "--only", "shapse"], "--only shapse matches no check; did you mean 'shapes'?"),
        (["--mock", "--shard", "3/2"], "--shard 3/2 is not I/N with I from 1 to N, as in --shard 2/4"),
        (["--mock", "-H", "Nevermined-Version: 1.0"], "-H cannot set Nevermined-Version: it selects the version"),
        (
            ["--mock", "-H", "Authorization: Token x"],
            "Authorization carries the contract's keys; give one with --key default=SECRET",
        ),
        (["--mock", "--now", "03/04/2026"], "03/04/2026"),
    ],
)
def test_wrong_usage(arguments, message):
    run = pinproof("check", "nevermined", *arguments)
    assert run.returncode == 2
    assert message in run.stderr


def test_a_broken_contract(tmp_path):
    contract = write(tmp_path / "api.yaml", "pinproof: 1\nversoins: {}\n")
    run = pinproof("check", contract, "--mock")
    assert run.returncode == 2
    assert run.stderr.startswith(f"{contract}:2:1: unknown key 'versoins'")
