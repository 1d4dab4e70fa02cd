import pytest


@pytest.fixture
def mock(serve):
    return serve("netilion")


def send(mock, method, path, body=None):
    return mock.request(method, path, {"API-Key": mock.keys["default"]}, body)


def test_the_old_major_goes_on_answering_in_its_own_shape(mock):
    status = {"id": 2, "code": "ok", "description": "The asset works."}
    assert send(mock, "GET", "/v1/asset/statuses/2").json == status | {"name": "OK"}
    assert send(mock, "GET", "/v2/asset/statuses/2").json == status | {"label": "OK"}


def test_only_a_served_major_has_a_url(mock):
    for prefix in ("/v3", "/v0", "/v1.4", "/v1.4.2", ""):
        response = send(mock, "GET", f"{prefix}/asset/statuses")
        assert (response.status, response.json["errors"][0]["type"]) == (404, "not_found_no_permission"), prefix


def test_a_record_is_made_changed_and_deleted_across_majors(mock):
    created = send(mock, "POST", "/v1/asset/statuses", {"code": "new", "name": "New"})
    assert (created.status, created.headers["Location"]) == (201, "/v1/asset/statuses/4")
    assert created.body == b'{"id":4,"code":"new","name":"New","description":null}'
    assert send(mock, "PATCH", "/v1/asset/statuses/4", {"name": "Newer"}).status == 200
    assert send(mock, "GET", "/v2/asset/statuses/4").json["label"] == "Newer"
    deleted = send(mock, "DELETE", "/v2/asset/statuses/4")
    assert (deleted.status, deleted.body) == (204, b"")
    assert send(mock, "GET", "/v1/asset/statuses/4").status == 404


def test_pages_link_within_their_major(mock):
    assert send(mock, "GET", "/v1/asset/statuses?per_page=1&page=2").json["pagination"] == {
        "total_count": 3,
        "page_count": 3,
        "per_page": 1,
        "page": 2,
        "prev": "/v1/asset/statuses?per_page=1&page=1",
        "next": "/v1/asset/statuses?per_page=1&page=3",
    }


def test_the_key_goes_in_its_own_header(mock):
    assert mock.get("/v1/asset/statuses", mock.bearer()).status == 401
