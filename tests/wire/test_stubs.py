"""Stubs, and what the journal and the log show of a request."""

import json

import pytest
from support.control import control
from support.descriptions import STRING, thing
from support.documents import collection

CONTRACT = """
versions: {scheme: major, supported: [1, 2]}
select: [{header: V}, {default: current}]
auth: bearer
resources:
  widget:
    path: /widgets
    schema: {type: object, required: [id, title], properties: {id: {type: string}, title: {type: string}}}
    request_schema: {type: object, required: [title]}
    records: [{id: w1, title: Bolt}]
changes:
  2: [{resource: widget, rename: /name, to: title}]
"""
READ = {"route": "GET /widgets/{id}"}


@pytest.fixture
def mock(serve):
    return serve(CONTRACT)


def stub(mock, **fields):
    return mock.request("POST", "/_pinproof/stubs", body=fields)


def test_a_stub_is_reshaped_for_each_version_until_a_reset(mock):
    assert stub(mock, match=READ, body={"id": "x", "title": "Stub"}, headers={"X-Note": "set"}).status == 201
    old = mock.get("/widgets/any", mock.bearer() | {"V": "1"})
    assert (old.status, old.json, old.headers["X-Note"]) == (200, {"id": "x", "name": "Stub"}, "set")
    assert mock.get("/widgets/any", mock.bearer()).json == {"id": "x", "title": "Stub"}
    assert mock.get("/widgets/any").status == 401
    control(mock, "POST", "reset")
    assert mock.get("/widgets/any", mock.bearer()).status == 404


def test_counted_stubs_come_first_and_in_order(mock):
    stub(mock, match={"path": "/widgets/w1"}, body={"id": "w1", "title": "Lasting"})
    stub(mock, match=READ, times=2, status=503)
    stub(mock, match=READ, times=1, status=402, body={"owed": 5})
    answers = [mock.get("/widgets/w1", mock.bearer()) for _ in range(4)]
    assert [answer.status for answer in answers] == [503, 503, 402, 200]
    assert (answers[0].json["error"]["code"], answers[2].json) == ("unavailable", {"owed": 5})
    assert len(control(mock, "GET", "stubs")["stubs"]) == 1
    assert control(mock, "DELETE", "stubs") == {"stubs": []}


def test_a_stub_whose_path_has_no_version_matches_every_version(serve):
    mock = serve(CONTRACT.replace("[{header: V}, {default: current}]", '[{path: "/v{version}"}]'))
    stub(mock, match={"path": "/v1/widgets/w1"}, times=1, status=402)
    stub(mock, match={"path": "/widgets/w1"}, status=503)
    assert [mock.get(f"/v{it}/widgets/w1", mock.bearer()).status for it in (2, 1, 1)] == [503, 402, 503]


def test_a_stubbed_write_is_validated_and_has_no_effect(mock):
    stub(mock, match={"method": "post", "path": "/widgets"}, times=1, body={"id": "x", "title": "Stub"})
    assert [mock.request("POST", "/widgets", mock.bearer(), body).status for body in ({}, {"title": "Nut"})] == [
        400,
        201,
    ]
    assert len(mock.get("/widgets", mock.bearer()).json) == 1


def test_a_mistake_in_a_stub_is_explained(mock):
    for fields, message in [
        ({"match": READ, "body": {"id": "x", "name": "Old"}}, "at the newest version: /title is missing"),
        ({"match": READ}, "GET /widgets/{id} returns a body, so the stub needs a body"),
        ({"match": READ, "status": 204, "body": {}}, "a 204 response has no body"),
        ({"match": READ, "status": 500, "headers": {"Content-Length": "1"}}, "the mock sets Content-Length itself"),
        ({"match": {"path": "/gadgets"}}, "no endpoint matches GET /gadgets"),
        ({"status": 500}, "a stub needs a 'route' or a 'path' in its 'match'"),
    ]:
        response = stub(mock, **fields)
        assert response.status == 400
        assert message in response.json["error"]


def test_a_stub_is_checked_against_an_openapi_document(serve_document):
    mock = serve_document(collection(thing("id", id=STRING)))
    match = {"route": "GET /parts"}
    assert "/0/id is an integer, not a string" in stub(mock, match=match, body=[{"id": 1}]).json["error"]
    stub(mock, match=match, body=[{"id": "only"}])
    assert mock.get("/parts").json == [{"id": "only"}]


def last_request(mock):
    return control(mock, "GET", "journal")["requests"][-1]


def test_the_journal_has_headers_and_bodies_without_secrets(mock):
    key = mock.keys["default"]
    headers = mock.bearer() | {"Idempotency-Key": "order-7", "X-Auth-Token": "hush", "X-Note": f"about {key}"}
    mock.request("POST", "/widgets", headers, {"title": "Nut", "password": "hush", "note": key})
    entry = last_request(mock)
    shown = {
        "authorization": "REDACTED",
        "idempotency-key": "order-7",
        "x-auth-token": "REDACTED",
        "x-note": "about REDACTED",
    }
    assert entry["headers"].items() >= shown.items()
    assert json.loads(entry["body"]) == {"title": "Nut", "password": "(hidden)", "note": "REDACTED"}
    assert entry["truncated"] is False


def test_the_journal_cuts_a_long_request(mock):
    mock.request("POST", "/widgets", mock.bearer(), {"title": "x" * 100_000})
    entry = last_request(mock)
    assert (entry["truncated"], 32_000 < len(entry["body"]) < 33_000) == (True, True)


def test_the_log_names_the_nearest_endpoint(mock):
    for method, path, nearest in [
        ("GET", "/widgts/w1", "GET /widgets/{id}"),
        ("POST", "/api/widgets", "POST /widgets"),
        ("GET", "/invoices", None),
        ("GET", "/widgets/none", None),
    ]:
        mock.request(method, path, mock.bearer())
        assert last_request(mock)["nearest"] == nearest
    assert (
        "GET /widgts/w1 404 not_found version=2 (default) key=default (nearest endpoint: GET /widgets/{id})\n"
        in mock.log
    )
