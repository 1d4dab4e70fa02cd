import pytest
from support.control import set_clock

API = """
versions: {scheme: major, supported: [1, 2]}
select: [{header: V}, {default: current}]
routes: {"GET /a/{id}": {}, GET /b: {}, GET /health: {versioned: false}}
"""
ROUTE = """
deprecations: [{route: "GET /a/{id}", announced: 2026-04-01, sunset: 2026-08-01, successor: "/c/{id}"}]
"""
SUNSET = "Sat, 01 Aug 2026 00:00:00 GMT"


def told(response):
    return response.status, *(response.headers[name] for name in ("Deprecation", "Sunset", "Link"))


@pytest.mark.parametrize(
    ("lifecycle", "expected"),
    [
        ("{}", ("@1775001600", SUNSET, '</c/7>; rel="successor-version"')),
        ("{date: sunset, link: alternate}", ("@1785542400", SUNSET, '</c/7>; rel="alternate"')),
        ("{deprecation: http-date, link: false}", ("Wed, 01 Apr 2026 00:00:00 GMT", SUNSET, None)),
        ("{deprecation: true, link: false}", ("true", SUNSET, None)),
        ("{deprecation: none, link: false}", (None, None, None)),
    ],
)
def test_each_dialect_and_the_pointer_that_follows_the_sunset(serve, lifecycle, expected):
    mock = serve(f"{API}{ROUTE}lifecycle: {lifecycle}", "--now", "2026-07-31T23:59:59Z")
    assert told(mock.get("/a/7")) == (200, *expected)
    assert told(mock.get("/b")) == (200, None, None, None)
    set_clock(mock, "2026-08-01")
    gone = mock.get("/a/7")
    assert (gone.status, gone.headers["Link"].startswith("</c/7>")) == (410, True)
    assert gone.json["error"]["message"] == "This endpoint was removed on 2026-08-01. Use /c/7 instead."


def test_a_410_has_its_pointer_whatever_the_error_body(serve):
    mock = serve(API + ROUTE + 'mock: {error_body: {code: "{code}"}}', "--now", "2027-01-01")
    assert mock.get("/a/7").json == {"code": "gone", "successor": "/c/7"}


def test_a_whole_version_is_deprecated_but_for_exempt_routes(serve):
    mock = serve(API + "deprecations: [{version: 1, announced: 2026-04-01, sunset: 2026-08-01}]", "--now", "2026-04-01")
    assert told(mock.get("/b", {"V": "1"})) == (200, "@1775001600", SUNSET, None)
    assert told(mock.get("/nope", {"V": "1"})) == (404, "@1775001600", SUNSET, None)
    set_clock(mock, "2026-08-01")
    assert told(mock.get("/b", {"V": "1"})) == (410, "@1775001600", SUNSET, None)
    assert told(mock.get("/b", {"V": "2"})) == told(mock.get("/health", {"V": "1"})) == (200, None, None, None)


def test_a_deprecation_that_is_not_announced_does_not_hide_one_that_is(serve):
    mock = serve(
        API
        + """deprecations:
  - {version: 1, announced: 2026-04-01}
  - {route: GET /b, announced: 2026-05-01, sunset: 2026-08-01}""",
        "--now",
        "2026-04-30",
    )
    assert told(mock.get("/b", {"V": "1"})) == (200, "@1775001600", None, None)
    set_clock(mock, "2026-05-01")
    assert told(mock.get("/b", {"V": "1"})) == (200, "@1777593600", SUNSET, None)
