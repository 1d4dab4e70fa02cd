"""Selectors, schemes and refusals that no suite has."""

import base64

import pytest

WIDGETS = """
echo: {header: Served, source: Chosen-By}
resources:
  widget: {path: /widgets, records: [{id: w1, title: Bolt}, {id: w2, title: Nut}]}
"""


def served(response):
    return response.status, response.headers["Served"], response.headers["Chosen-By"]


def test_of_versions_1_0_to_1_10_only_the_gated_differ_from_the_one_before(serve):
    mock = serve(f"""{WIDGETS}
versions: {{scheme: major.minor, supported: {{from: 1.0, to: 1.10}}, upcoming: [1.11]}}
select: [{{header: V}}]
discovery: {{route: GET /versions, current: /current, gated: /gated, supported: "header:Supported"}}
changes:
  1.2: [{{resource: widget, rename: /caption, to: label}}]
  1.10: [{{resource: widget, rename: /label, to: name}}]
  1.11: [{{resource: widget, rename: /name, to: title}}]
""")
    versions = [f"1.{minor}" for minor in range(11)]
    responses = [mock.get("/widgets/w1", {"V": version}) for version in versions]
    assert [list(response.json)[1] for response in responses] == ["caption"] * 2 + ["label"] * 8 + ["name"]
    assert [response.headers["Served"] for response in responses] == versions
    assert [mock.get("/widgets", {"V": version}).status for version in ("1.11", "1.100")] == [400, 400]
    discovery = mock.get("/versions")
    assert discovery.json == {"current": "1.10", "gated": ["1.2", "1.10"]}
    assert discovery.headers["Supported"] == ", ".join(versions)


def test_the_first_selector_that_applies_wins_and_a_bad_value_never_falls_through(serve):
    mock = serve(f"""{WIDGETS}
versions: {{scheme: major, supported: [1, 2, 3, 4, 5]}}
select:
  - {{path: "/v{{version}}"}}
  - {{query: v, value: "r{{version}}"}}
  - {{header: V}}
  - {{media-type: application/vnd.example+json}}
  - {{default: current}}
routes: [GET /videos]
""")
    accept = {"Accept": 'text/html, application/vnd.example+json; Version="4"'}
    assert served(mock.get("/v1/widgets?v=r2", accept | {"V": "3"})) == (200, "1", "path")
    assert served(mock.get("/widgets?v=r2&v=r2", accept | {"V": "3"})) == (200, "2", "query")
    assert served(mock.get("/widgets", [("V", "3"), ("v", "3")])) == (200, "3", "header")
    assert served(mock.get("/widgets", accept)) == (200, "4", "media-type")
    assert served(mock.get("/widgets", {"Accept": "*/*; version=4"})) == (200, "4", "media-type")
    assert served(mock.get("/videos", {"Accept": "text/html; version=4"})) == (200, "5", "default")
    assert mock.get("/widgets", accept).headers["Content-Type"] == "application/vnd.example+json"
    assert mock.get("/widgets").headers["Vary"] == "V, Accept, Origin"

    assert served(mock.get("/v9/widgets", {"V": "3"})) == (404, "5", "default")
    for query in ("v=2", "v=", "v=r1&v=r2", "v=r%00"):
        assert mock.get(f"/widgets?{query}", {"V": "3"}).status == 400, query
    assert mock.get("/widgets", [("V", "3"), ("V", "4")]).status == 400
    assert mock.get("/widgets", {"Accept": "*/*; version=9"}).status == 406


def test_wildcards_take_the_newest_that_fits(serve):
    mock = serve(f"""{WIDGETS}
versions: {{scheme: semver, supported: [1.2.0, 1.2.1, 1.10.0, 2.0.0], accept: [wildcards]}}
select: [{{header: V}}]
""")
    wanted = {"1.x": "1.10.0", "1.x.x": "1.10.0", "1.2.x": "1.2.1", "*": "2.0.0", "3.x": None, "x.2.0": None, "1": None}
    assert {value: mock.get("/widgets", {"V": value}).headers["Served"] for value in wanted} == wanted


@pytest.mark.parametrize(
    ("refuse", "expected"),
    [
        ("{}", (410, None, None)),
        ("{unsupported: {status: 422}}", (422, None, None)),
        ("{retired: fall-forward}", (200, "birch", "header")),
    ],
)
def test_a_retired_version(serve, refuse, expected):
    mock = serve(f"""{WIDGETS}
versions: {{scheme: list, supported: [birch, alder], retired: [oak]}}
select: [{{header: V}}]
refuse: {refuse}
""")
    assert served(mock.get("/widgets", {"V": "oak"})) == expected


def test_an_echo_may_show_the_inflection(serve):
    mock = serve("""
versions: {scheme: date, supported: {from: 2020-01-01, to: 2020-12-31}}
select: [{header: V}]
echo: {header: V, shows: inflection}
routes: {GET /a: {body: {b: 1}}}
changes: {2020-06-01: [{route: GET /a, add: /b}]}
""")
    echoes = [mock.get("/a", {"V": date}).headers["V"] for date in ("2020-05-31", "2020-06-01", "2020-12-31")]
    assert echoes == ["2020-01-01", "2020-06-01", "2020-06-01"]


def test_what_is_promised_of_an_error_comes_before_what_the_mock_chooses(serve):
    mock = serve("""
versions: {scheme: major, supported: [1, 2]}
select: [{header: V}]
refuse: {unsupported: {status: 406, code: TOO_NEW, supported: "header:Supported", floor: /fault/from}}
errors: {code: /fault/code, message: /fault/text, code_header: Fault-Code}
routes: [GET /a]
mock: {errors: {unsupported: {status: 400, code: OTHER}}}
""")
    response = mock.get("/a", {"V": "3"})
    assert (response.status, response.headers["Fault-Code"], response.headers["Supported"]) == (406, "TOO_NEW", "1, 2")
    text = "Version 3 is not supported. The oldest is 1 and the newest 2."
    assert response.json == {"fault": {"code": "TOO_NEW", "text": text, "from": "1"}}
    assert mock.get("/a").json["fault"] == {"code": "missing", "text": "Send a version in the header V."}
    assert mock.get("/a", {"V": "{code}"}).json["fault"]["text"] == (
        "'{code}' in the header V is not one version of the form MAJOR."
    )


def test_an_exempt_route_refuses_nothing_and_has_one_shape(serve):
    mock = serve(f"""{WIDGETS}
versions: {{scheme: major, supported: [1, 2]}}
select: [{{header: V}}]
routes: {{GET /best: {{versioned: false, returns: widget}}}}
changes: {{2: [{{resource: widget, rename: /name, to: title}}]}}
""")
    for headers in ({}, {"V": "1"}, {"V": "banana"}):
        assert mock.get("/best", headers).json == {"id": "w1", "title": "Bolt"}


def test_a_route_that_a_version_lacks_is_404_even_beside_other_methods(serve):
    mock = serve(f"""{WIDGETS}
versions: {{scheme: major, supported: [1, 2]}}
select: [{{path: "/v{{version}}"}}]
routes: [GET /v1/old, GET /widgets/count]
changes: {{2: [{{drop_route: "DELETE /widgets/{{id}}"}}]}}
""")
    assert [mock.get(path).status for path in ("/v1/old", "/v2/old", "/v2/widgets/count")] == [200, 404, 200]
    assert [mock.request("DELETE", f"/{major}/widgets/w1").status for major in ("v2", "v1")] == [404, 204]
    assert mock.request("PUT", "/v2/widgets/w2").headers["Allow"] == "GET, HEAD, PATCH"


def test_basic_credentials(serve):
    mock = serve(f"{WIDGETS}versions: {{scheme: major, supported: [1]}}\nselect: [{{default: floor}}]\nauth: basic")
    token = base64.b64encode(f"{mock.keys['default']}:".encode()).decode()
    assert mock.get("/widgets", {"Authorization": f"basic {token}"}).status == 200
    assert mock.get("/widgets", mock.bearer()).headers["WWW-Authenticate"] == 'Basic realm="api"'


def test_a_credential_in_the_query_stays_out_of_links(serve):
    mock = serve(f"""{WIDGETS}
versions: {{scheme: major, supported: [1]}}
select: [{{query: v}}]
auth: {{query: k}}
paging: {{style: offset, size: 1, link_header: true}}
""")
    target = f"/widgets?k={mock.keys['default']}&v=1&q=a%20b"
    assert mock.get(target).headers["Link"] == '</widgets?v=1&q=a%20b&offset=1>; rel="next"'
    assert mock.request("POST", target, body={"id": "a/b"}).headers["Location"] == "/widgets/a%2Fb?v=1&q=a%20b"
