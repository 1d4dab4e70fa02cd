import pytest
from support import pinproof
from support.control import control, set_clock

SUNSET = "Sat, 01 Aug 2026 00:00:00 GMT"
LINKS = '</v2/drafts>; rel="successor-version", </docs/migrations/drafts>; rel="deprecation"'


@pytest.fixture
def mock(serve):
    return serve("layers", "--now", "2026-07-01")


def lifecycle(response):
    return [response.headers[name] for name in ("Deprecation", "Sunset", "Link")]


def test_majors_run_side_by_side_with_nested_content_reshaped(mock):
    old, new = (mock.get(f"/{major}/drafts", mock.bearer()).json for major in ("v1", "v2"))
    content = {"id": "cnt_01", "approvalStatus": "pending", "published": False}
    assert old["items"][0] == {"id": "drf_01", "content": content | {"text": "Spring launch"}}
    assert new["items"][0] == {"id": "drf_01", "content": content | {"caption": "Spring launch"}}
    assert old["nextCursor"] is None


@pytest.mark.parametrize("major", ["v1", "v2"])
def test_every_response_names_the_major_in_its_path(mock, major):
    for method, path, headers, status, code in [
        ("GET", "whoami", {}, 401, "UNAUTHENTICATED"),
        ("GET", "whoami", {"Authorization": "Bearer nope"}, 401, "UNAUTHENTICATED"),
        ("GET", "nope", mock.bearer(), 404, "NOT_FOUND"),
        ("PUT", "whoami", mock.bearer(), 405, "METHOD_NOT_ALLOWED"),
        ("POST", "content/cnt_01/publish", mock.bearer(), 409, "APPROVAL_REQUIRED"),
    ]:
        response = mock.request(method, f"/{major}/{path}", headers)
        error = response.json["error"]
        assert (response.status, error["code"], response.headers["X-Layers-Api-Version"]) == (status, code, major)
        assert error["requestId"] == response.headers["X-Request-Id"]
        assert error["requestId"].startswith("req_")


def test_nothing_but_the_path_selects(mock):
    decoys = {"X-Layers-Api-Version": "v2", "Accept": "application/json; version=2"}
    response = mock.get("/v1/content/cnt_01?version=2", mock.bearer() | decoys)
    assert (response.headers["X-Layers-Api-Version"], response.json["text"]) == ("v1", "Spring launch")


def test_an_unknown_major_is_404_and_is_not_echoed(mock):
    for path in ("/v3/whoami", "/v01/whoami", "/v1.0/whoami", "/whoami"):
        response = mock.get(path, mock.bearer())
        assert (response.status, response.headers["X-Layers-Api-Version"]) == (404, None), path


def test_approval_flips_the_state_and_allows_publishing(mock):
    assert mock.request("POST", "/v1/content/cnt_01/approve", mock.bearer()).json["approvalStatus"] == "approved"
    assert mock.request("POST", "/v2/content/cnt_01/publish", mock.bearer()).json["published"] is True


def test_a_route_goes_from_live_to_deprecated_to_gone_by_the_clock_alone(mock):
    set_clock(mock, "2026-03-31T23:59:59Z")
    live = mock.get("/v1/drafts", mock.bearer())
    assert (live.status, lifecycle(live)) == (200, [None, None, None])

    for step in ({"seconds": 1}, {"days": 121, "seconds": 86399}):
        control(mock, "POST", "clock/advance", step)
        deprecated = mock.get("/v1/drafts", mock.bearer())
        assert (deprecated.status, lifecycle(deprecated), deprecated.body) == (200, [SUNSET, SUNSET, LINKS], live.body)

    control(mock, "POST", "clock/advance", {"seconds": 1})
    gone = mock.get("/v1/drafts", mock.bearer())
    assert (gone.status, gone.headers["Date"], lifecycle(gone)) == (410, SUNSET, [SUNSET, SUNSET, LINKS])
    assert (gone.json["error"]["code"], gone.json["error"]["details"]) == ("GONE", {"successor": "/v2/drafts"})
    successor = mock.get("/v2/drafts", mock.bearer())
    assert (successor.status, lifecycle(successor)) == (200, [None, None, None])


def test_errors_of_a_deprecated_route_have_its_headers(mock):
    assert lifecycle(mock.get("/v1/drafts")) == [SUNSET, SUNSET, LINKS]
    assert lifecycle(mock.get("/v1/drafts?limit=0", mock.bearer())) == [SUNSET, SUNSET, LINKS]


def test_a_deprecated_list_has_its_paging_link_too(mock):
    response = mock.get("/v1/drafts?limit=1", mock.bearer())
    cursor = response.json["nextCursor"]
    assert response.headers["Link"] == f'</v1/drafts?limit=1&cursor={cursor}>; rel="next", {LINKS}'


def test_the_planted_fault_is_listed_and_gives_404_after_the_sunset(serve):
    assert "not-found-after-sunset" in pinproof("list", "faults").stdout.split()
    mock = serve("layers", "--now", "2026-08-01", "--fault", "not-found-after-sunset")
    assert [mock.get(path, mock.bearer()).status for path in ("/v1/drafts", "/v1/templates")] == [404, 200]
