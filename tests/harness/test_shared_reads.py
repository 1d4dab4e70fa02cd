"""Checks share identical reads, and still find what shows at one endpoint only, or only on a repeat."""

import json
import threading
from collections import Counter

import pytest
from support import pinproof
from support.check import check, write
from support.stub import Reply, serving

# Two endpoints each, so the API is large.
RESOURCES = 51
VERSIONS = ["1", "2", "3", "4", "5"]
KEY = "a-key-for-the-shop"
# Version 3 renames a field of these resources. The harness takes the first as its probe.
RENAMED = {"things0", "things4"}


def contract(folder, size=RESOURCES):
    resources = {f"things{n}": {"path": f"/things{n}", "operations": ["list", "read"]} for n in range(size)}
    document = {
        "pinproof": 1,
        "versions": {"scheme": "major", "supported": VERSIONS},
        "select": [{"header": "Api-Version"}, {"default": "floor"}],
        "refuse": {"malformed": {"status": 400}, "unsupported": {"status": 400}},
        "echo": {"header": "Api-Version"},
        "auth": "bearer",
        "resources": resources,
        "changes": {"3": [{"resource": name, "rename": "/name", "to": "title"} for name in sorted(RENAMED)]},
    }
    return write(folder / "api.json", json.dumps(document))


def shop(request, shaped_as=None):
    version = ",".join(request.headers.get_all("Api-Version", ["1"]))
    headers = {"Vary": "Api-Version"}
    if version not in VERSIONS:
        return Reply(400, {}, headers)
    headers["Api-Version"] = version
    if request.headers["Authorization"] != f"Bearer {KEY}":
        return Reply(401, {}, headers)
    name, _, key = request.path[1:].partition("/")
    if request.method != "GET" or not name.startswith("things") or key not in ("", "7"):
        return Reply(404, b"" if request.method == "HEAD" else {}, headers)
    record = {"id": 7, "name" if name in RENAMED and (shaped_as or version) < "3" else "title": "Nut"}
    return Reply(200, record if key else [record], headers)


def on_turn(turn, path, version, spoiled):
    """The shop, but one authenticated request for `path` at `version` gets `spoiled(request)`."""
    turns, lock = Counter(), threading.Lock()

    def answer(request):
        with lock:
            turns[asked := (request.path, request.headers["Api-Version"], "Authorization" in request.headers)] += 1
            is_spoiled = asked == (path, version, True) and turns[asked] == turn
        return spoiled(request) if is_spoiled else shop(request)

    return answer


def run(folder, answer, *flags, size=RESOURCES):
    with serving(answer) as target:
        verdict = check(contract(folder, size), "--url", target.url, "--key", f"default={KEY}", *flags)
    verdict.received = target.requests
    return verdict


def versions_sent(verdict, path):
    """Of the plain requests, which have the API key and no Origin."""
    plain = [it for it in verdict.received if "Authorization" in it.headers and "Origin" not in it.headers]
    return Counter(it.headers["Api-Version"] for it in plain if it.path == path)


@pytest.mark.parametrize("concurrency", [1, 8])
def test_an_endpoint_is_read_once_at_each_version_and_twice_if_its_shape_changes(tmp_path, concurrency):
    verdict = run(tmp_path, shop, "--concurrency", concurrency)
    assert (verdict.status, verdict.alarms) == (0, set()), verdict.console
    for path, times in {"/things2": 1, "/things2/7": 1, "/things4": 2, "/things4/7": 2}.items():
        assert [versions_sent(verdict, path)[version] for version in VERSIONS] == [times] * 5, path
    assert sum(it.path == "/things2" for it in verdict.received) == 11
    assert sum(it.path.startswith("/things2/") for it in verdict.received) == 13


@pytest.mark.parametrize(("size", "flags"), [(50, []), (51, ["--thorough"])])
def test_a_small_api_or_a_thorough_run_repeats_every_read_and_omits_the_key_at_every_version(tmp_path, size, flags):
    verdict = run(tmp_path, shop, *flags, size=size)
    assert [versions_sent(verdict, "/things2")[version] for version in VERSIONS] == [2] * 5
    without_key = [it for it in verdict.received if it.path == "/things2" and "Authorization" not in it.headers]
    assert [it.headers["Api-Version"] for it in without_key] == VERSIONS


def test_a_dry_run_lists_a_shared_read_once(tmp_path):
    listed = pinproof("check", contract(tmp_path), "--url", "http://127.0.0.1:9", "--key", "default=k", "--dry-run")
    assert listed.stdout.count("/things2  [Api-Version: 3]") == 1
    assert listed.stdout.count("/things4  [Api-Version: 3]") == 2


@pytest.mark.parametrize(
    ("version", "turn"), [("1", 1), ("1", 2), ("1", 3), ("2", 1), ("2", 2), ("3", 2), ("5", 1), ("5", 2)]
)
def test_one_response_in_another_shape_is_caught(tmp_path, version, turn):
    other = "5" if version < "3" else "1"
    verdict = run(tmp_path, on_turn(turn, "/things4/7", version, lambda request: shop(request, other)))
    assert verdict.status == 1
    assert all("/things4/7" in json.dumps(verdict.results[failure]) for failure in verdict.ids("fail"))


def test_an_unchanged_endpoint_gets_a_second_request_at_the_oldest_version(tmp_path):
    def without_echo(request):
        reply = shop(request)
        del reply.headers["Api-Version"]
        return reply

    assert run(tmp_path, on_turn(2, "/things2", "1", without_echo)).ids("fail") == {"resolution/echo-on-every-response"}


def test_a_shared_response_is_counted_once(tmp_path):
    def without_vary(request):
        reply = shop(request)
        if (request.path, request.headers["Api-Version"]) == ("/things2", "3"):
            del reply.headers["Vary"]
        return reply

    assert run(tmp_path, without_vary).results["http/vary-on-cacheable-responses"]["count"] == 1


def test_one_server_error_fails_one_check(tmp_path):
    verdict = run(tmp_path, on_turn(1, "/things2", "3", lambda _: Reply(500, {})))
    assert verdict.ids("fail") == {"resolution/every-route-at-every-version/GET-things2"}


@pytest.mark.parametrize(("flag", "requests"), [("share_reads: true", 2), ("", 4)])
def test_a_scenario_of_the_user_shares_only_if_it_says_so(tmp_path, flag, requests):
    scenario = f"""
        id: own/NAME
        {flag}
        for_each: {{route: routes}}
        steps: [{{repeat: 2, send: {{version: "2"}}, expect: {{status: 200}}}}]
    """
    files = [write(tmp_path / f"{name}.yaml", scenario.replace("NAME", name)) for name in "ab"]
    verdict = run(tmp_path, shop, *(f"--scenarios={file}" for file in files), "--only", "own")
    assert (verdict.status, versions_sent(verdict, "/things2")["2"]) == (0, requests)


def test_a_scenario_that_writes_cannot_share(tmp_path):
    text = "id: own\nshare_reads: true\nsteps: [{send: {post: /things1}, expect: {status: 201}}]\n"
    refused = pinproof("check", contract(tmp_path), "--mock", "--scenarios", write(tmp_path / "own.yaml", text))
    assert refused.returncode == 2
    assert "own.yaml:2:14: a scenario that is exclusive, writes or has a concurrent step cannot share" in refused.stderr
