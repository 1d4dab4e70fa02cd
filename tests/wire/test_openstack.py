import pytest

PROVIDER = "11111111-1111-4111-8111-111111111111"


@pytest.fixture
def mock(serve):
    return serve("openstack", "--key", "default=admin")


def send(mock, path, value, method="GET", body=None):
    return mock.request(method, path, {"X-Auth-Token": "admin", "OpenStack-API-Version": value}, body)


def test_the_entry_for_the_service_selects(mock):
    for value, served in [
        ("placement 1.10", "1.10"),
        ("PLACEMENT   1.20", "1.20"),
        ("compute 2.1,placement 1.20", "1.20"),
        ("placement latest", "1.39"),
        ("compute 2.1", "1.0"),
        ("placements 1.20", "1.0"),
        ("1.20", "1.0"),
    ]:
        response = send(mock, "/resource_providers", value)
        assert (response.status, response.headers["OpenStack-API-Version"]) == (200, f"placement {served}"), value


def test_refusals_have_the_echo_vary_and_the_range(mock):
    for version, status in [("1.40", 406), ("1.100", 406), ("2.0", 406), ("01.2", 400), ("LATEST", 400), ("", 400)]:
        response = send(mock, "/", f"placement {version}")
        assert (response.status, response.headers["OpenStack-API-Version"]) == (status, "placement 1.0"), version
        assert response.headers["Vary"] == "OpenStack-API-Version, Origin"
        if status == 406:
            assert [response.json["errors"][0][end] for end in ("min_version", "max_version")] == ["1.0", "1.39"]


def test_discovery_needs_no_token(mock):
    version = {"id": "v1.0", "status": "CURRENT", "links": [{"rel": "self", "href": ""}]}
    assert mock.get("/").json == {"versions": [version | {"min_version": "1.0", "max_version": "1.39"}]}


def test_a_route_arrives_at_1_10_and_its_array_becomes_an_object_at_1_12(mock):
    before, listed, keyed = (send(mock, "/allocation_candidates", f"placement {v}") for v in ("1.9", "1.11", "1.12"))
    assert before.status == 404
    assert listed.json["allocation_requests"] == [
        {"allocations": [{"resource_provider": {"uuid": PROVIDER}, "resources": {"VCPU": 1}}]}
    ]
    assert keyed.json["allocation_requests"] == [{"allocations": {PROVIDER: {"resources": {"VCPU": 1}}}}]


def test_usages_are_grouped_from_1_38(mock):
    assert send(mock, "/usages", "placement 1.37").json == {"usages": {"VCPU": 2}}
    assert send(mock, "/usages", "placement 1.38").json == {"usages": {"unknown": {"VCPU": 2, "consumer_count": 1}}}


def test_a_create_has_a_body_and_another_status_from_1_20(mock):
    old = send(mock, "/resource_providers", "placement 1.19", "POST", {"name": "a"})
    new = send(mock, "/resource_providers", "placement 1.20", "POST", {"name": "b"})
    assert (old.status, old.body, new.status) == (201, b"", 200)
    assert new.json["root_provider_uuid"] == new.json["uuid"]
    assert list(send(mock, old.headers["Location"], "placement 1.13").json) == ["uuid", "name", "generation", "links"]


def test_a_replacement_keeps_what_the_server_owns(mock):
    replaced = send(mock, f"/resource_providers/{PROVIDER}", "placement 1.0", "PUT", {"name": "renamed"})
    assert replaced.json == {"uuid": PROVIDER, "name": "renamed", "generation": 2, "links": []}
