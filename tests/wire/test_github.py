import pytest

CORE = {"limit": 5000, "remaining": 4999, "reset": 1798761600, "used": 1}


@pytest.fixture
def mock(serve):
    return serve("github", "--now", "2026-06-01")


def rate_limit(mock, version):
    return mock.get("/rate_limit", {"X-GitHub-Api-Version": version})


def test_the_default_is_the_oldest_version_which_is_deprecated_in_http_dates(mock):
    response = mock.get("/rate_limit")
    assert response.json == {"resources": {"core": CORE}, "rate": CORE}
    assert response.headers["X-GitHub-Api-Version-Selected"] == "2022-11-28"
    assert response.headers["Deprecation"] == "Tue, 10 Mar 2026 00:00:00 GMT"
    assert response.headers["Sunset"] == "Mon, 10 Mar 2036 00:00:00 GMT"


def test_the_newest_version_has_no_rate(mock):
    response = rate_limit(mock, "2026-03-10")
    assert (response.json, response.headers["Deprecation"]) == ({"resources": {"core": CORE}}, None)


@pytest.mark.parametrize(("version", "status"), [("2020-01-15", 410), ("2024-01-01", 400), ("latest", 400)])
def test_a_retired_version_is_gone_and_an_unknown_one_is_a_bad_request(mock, version, status):
    assert rate_limit(mock, version).status == status


def test_discovery_is_a_bare_array(mock):
    assert mock.get("/versions").body == b'["2022-11-28","2026-03-10"]'
