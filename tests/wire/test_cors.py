ORIGIN = {"Origin": "http://localhost:5173"}


def test_a_preflight_needs_no_key_and_no_version(serve):
    wanted = {
        "Access-Control-Request-Method": "PATCH",
        "Access-Control-Request-Headers": "authorization,ibm-api-version",
    }
    response = serve("ibm-cloud").request("OPTIONS", "/v1/keys/1", ORIGIN | wanted)
    assert (response.status, response.headers["Access-Control-Allow-Origin"]) == (204, "http://localhost:5173")
    assert response.headers["Access-Control-Allow-Methods"] == "PATCH"
    assert response.headers["Access-Control-Allow-Headers"] == "authorization,ibm-api-version"


def test_a_page_can_read_the_echo_and_the_lifecycle_headers_even_of_an_error(serve):
    mock = serve("layers", "--now", "2026-09-01")
    for path, status in (("/v1/templates", 200), ("/v1/drafts", 410)):
        response = mock.get(path, mock.bearer() | ORIGIN)
        exposed = set(response.headers["Access-Control-Expose-Headers"].split(", "))
        assert (response.status, response.headers["Vary"]) == (status, "Origin")
        assert exposed >= {"X-Layers-Api-Version", "Deprecation", "Sunset", "Link", "X-Request-Id"}
    assert mock.get("/v1/templates", mock.bearer()).headers["Access-Control-Allow-Origin"] is None
