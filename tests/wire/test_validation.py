"""A request is held to its shape at its own version, and refused in the provider's words."""

import pytest


@pytest.mark.parametrize(
    ("date", "body", "field"),
    [
        ("2021-06-01", {}, "/name"),
        ("2021-06-01", {"name": "a", "length": "256"}, "/length"),
        ("2021-06-01", {"name": "a", "type": "dsa"}, "/type"),
        ("2019-01-01", {"name": "a", "length": 256}, "/length"),
        ("2019-01-01", {"name": "a", "length": "long"}, "/length"),
        ("2019-01-01", {"name": "a", "algorithm": "dsa"}, "/algorithm"),
        ("2019-01-01", {"name": "a", "type": "dsa"}, "/algorithm"),
        ("2019-01-01", {"name": "a", "zone_name": 1}, "/zone_name"),
    ],
)
def test_a_bad_field_is_named_as_its_version_names_it(serve, date, body, field):
    mock = serve("ibm-cloud")
    response = mock.request("POST", f"/v1/keys?version={date}", mock.bearer(), body)
    (error,) = response.json["errors"]
    assert (response.status, error["code"], error["message"].split()[0]) == (400, "invalid_request", field)
    assert mock.get(f"/v1/keys?version={date}", mock.bearer()).json["total_count"] == 3


def test_a_required_field_has_its_versions_name_and_a_patch_may_leave_it_out(serve):
    mock = serve("netilion")
    key = {"API-Key": mock.keys["default"]}
    for major, field in (("v1", "/name"), ("v2", "/label")):
        response = mock.request("POST", f"/{major}/asset/statuses", key, {"code": "a"})
        assert response.json["errors"][0]["message"].startswith(f"{field} is missing")
    assert mock.request("PATCH", "/v1/asset/statuses/1", key, {"description": "b"}).status == 200


def test_a_name_that_has_gone_is_ignored(serve):
    mock = serve("ibm-cloud")
    key = mock.request("POST", "/v1/keys?version=2021-06-01", mock.bearer(), {"name": "a", "algorithm": "ed25519"}).json
    assert (key["type"], "algorithm" in key) == ("rsa", False)
