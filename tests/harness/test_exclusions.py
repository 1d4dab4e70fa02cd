"""`--exclude`, and null in a contract, keep every request away from an endpoint."""

import json

import pytest
from support import pinproof, widgets
from support.check import check, write
from support.stub import Reply, serving
from support.widgets import Widgets

LOGOUT_FIRST = widgets.CONTRACT.partition("resources:")[0] + "routes: [GET /logout, GET /widgets]\n"


def with_logout():
    api = Widgets()
    return serving(lambda request: Reply(200, {}) if "logout" in request.path else api(request))


def paths(target):
    return {request.path for request in target.requests}


@pytest.mark.parametrize("glob", ["* /logout", "GET /logout", "get /Logout/", "/log*", "*logout"])
def test_an_excluded_endpoint_gets_no_request_and_is_named(tmp_path, glob):
    with with_logout() as target:
        verdict = check(write(tmp_path / "api.yaml", LOGOUT_FIRST), "--url", target.url, "--exclude", glob)
    assert (verdict.status, "/logout" in paths(target), "/widgets" in paths(target)) == (0, False, True)
    assert verdict.results["shapes/route-at-version/GET-logout/1"]["reason"].endswith("excludes this request")
    assert verdict.report["notes"] == ["these endpoints are excluded, and got no request: GET /logout"]


@pytest.mark.parametrize("glob", ["GET /widgets/{id}", "GET /widgets/{widget}", "* /widgets/*", "GET /widgets/w-71"])
def test_a_glob_matches_a_template_or_a_real_path(tmp_path, glob):
    with serving(Widgets()) as target:
        assert check(widgets.contract(tmp_path), "--url", target.url, "--exclude", glob).status == 0
    assert "/widgets/w-71" not in paths(target)


@pytest.mark.parametrize(
    ("glob", "reached"),
    [("/logout", set()), ("GET /v1/logout", {"/api/v2/logout"}), ("/api/v*/logout", set())],
)
def test_a_glob_may_have_the_base_path_and_a_versions_prefix(tmp_path, glob, reached):
    text = """
        pinproof: 1
        versions: {scheme: major, supported: [1, 2]}
        select: [{path: "/v{version}"}]
        routes: [GET /logout, GET /status]
    """
    with serving(lambda _: Reply(200, {})) as target:
        check(write(tmp_path / "api.yaml", text), "--url", target.url + "/api", "--exclude", glob, "--only", "shapes")
    assert {path for path in paths(target) if "logout" in path} == reached


def test_nothing_is_created_whose_delete_is_excluded(tmp_path):
    api = Widgets()
    with serving(api) as target:
        verdict = check(widgets.contract(tmp_path), "--url", target.url, "--allow-writes", "--exclude", "DELETE *")
    assert (verdict.status, api.created) == (0, 0)


def test_a_scenarios_own_path_is_held_back_too(tmp_path):
    scenario = write(tmp_path / "mine.yaml", "id: mine\nsteps: [{send: {head: /logout?all=1}, expect: {status: 200}}]")
    with with_logout() as target:
        flags = ["--scenarios", scenario, "--exclude", "GET /logout"]
        verdict = check(widgets.contract(tmp_path), "--url", target.url, *flags)
    assert (verdict.results["mine"]["status"], "/logout" in paths(target)) == ("skip", False)
    assert verdict.report["notes"] == ["--exclude 'GET /logout' matches no endpoint of the contract"]


@pytest.mark.parametrize(
    ("glob", "message"),
    [
        ("* /logotu", "--exclude '* /logotu' matches no endpoint; did you mean '/logout'?"),
        ("logout", "--exclude takes a method and a path, as in --exclude '* /logout', not 'logout'"),
        ("GET /logout?all=1", "--exclude matches paths, not queries; write 'GET /logout'"),
    ],
)
def test_a_mistyped_glob_stops_the_run_before_any_request(tmp_path, glob, message):
    with with_logout() as target:
        run = pinproof("check", write(tmp_path / "api.yaml", LOGOUT_FIRST), "--url", target.url, "--exclude", glob)
    assert (run.returncode, run.stderr, target.requests) == (2, message + "\n", [])


def test_snapshot_and_init_leave_it_out_and_say_so(tmp_path):
    contract = write(tmp_path / "api.yaml", LOGOUT_FIRST)
    with with_logout() as target:
        flags = ["--url", target.url, "--exclude", "* /logout", "--exclude", "/versions", "-o", "-"]
        snapshot = pinproof("snapshot", contract, *flags)
        init = pinproof("init", "--route", "/logout", "/widgets", *flags)
    assert (snapshot.returncode, init.returncode, {"/logout", "/versions"} & paths(target)) == (0, 0, set())
    assert "GET /logout is not in the snapshot" in snapshot.stderr
    assert "GET /logout is omitted, because --exclude matches it" in init.stderr


def document(folder):
    get = {"get": {"responses": {"200": {"description": "OK"}}}}
    content = {"openapi": "3.0.3", "info": {"title": "A", "version": "2"}, "paths": {"/logout": get, "/widgets": get}}
    return write(folder / "openapi.json", json.dumps(content))


RULES = LOGOUT_FIRST.partition("routes:")[0]
BASES = {
    "a list": LOGOUT_FIRST,
    "a mapping": RULES + "routes: {GET /logout: {}, GET /widgets: {}}",
    "an OpenAPI document": RULES + "openapi: openapi.json",
    "a document and a mapping": RULES + "openapi: openapi.json\nroutes: {GET /logout: {status: 200}}",
    "a resource": RULES + "resources: {a: {path: /logout, operations: [list]}}\nroutes: {GET /widgets: {}}",
}


@pytest.mark.parametrize("base", BASES)
def test_null_keeps_requests_from_an_endpoint_of(tmp_path, base):
    document(tmp_path)
    write(tmp_path / "base.yaml", BASES[base])
    contract = write(tmp_path / "api.yaml", "pinproof: 1\nextends: base.yaml\nroutes: {GET /logout: null}")
    with with_logout() as target:
        assert check(contract, "--url", target.url, "--route", "/logout").status == 0
    assert ("/logout" in paths(target), "/widgets" in paths(target)) == (False, True)


def test_an_entry_with_no_value_still_declares_an_endpoint(tmp_path):
    contract = write(tmp_path / "api.yaml", RULES + "routes:\n  GET /widgets:\n  GET /logout: ~\n")
    with with_logout() as target:
        assert check(contract, "--url", target.url).status == 0
    assert ("/logout" in paths(target), "/widgets" in paths(target)) == (False, True)


def test_init_from_a_document_writes_the_exclusion_into_the_contract(tmp_path):
    flags = ["--select", "header:Api-Version", "--exclude", "/logout", "-o", tmp_path / "api.yaml"]
    assert pinproof("init", "--openapi", document(tmp_path), *flags).returncode == 0
    assert (tmp_path / "api.yaml").read_text().endswith("routes:\n  GET /logout: null\n")
