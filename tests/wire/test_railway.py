import pytest


@pytest.fixture
def mock(serve):
    return serve("railway")


def test_the_two_newest_majors_are_served(mock):
    assert mock.get("/v2/stations/NDLS").body == b'{"code":"NDLS","name":"New Delhi","lat":28.64,"lon":77.22}'
    assert mock.get("/v3/stations/NDLS").json["location"] == {"latitude": 28.64, "longitude": 77.22}


def test_stations_are_reshaped_wherever_a_train_has_them(mock):
    old, new = mock.get("/v2/trains").json[0], mock.get("/v3/trains").json[0]
    assert (old["class"], old["origin"]["lat"], [stop["lon"] for stop in old["stops"]]) == ("SF", 22.58, [88.34, 77.22])
    assert (new["class"], new["stops"][1]["location"]["longitude"]) == ("superfast", 77.22)


@pytest.mark.parametrize(
    ("path", "status", "title"),
    [("/v1/trains", 410, "Gone"), ("/v4/trains", 404, "Not Found"), ("/v3.1/trains", 404, "Not Found")],
)
def test_a_retired_major_is_gone_and_a_minor_has_no_url(mock, path, status, title):
    response = mock.get(path)
    body = response.json
    assert (response.status, body["httpCode"], body["errorCode"], body["title"]) == (status, status, 2, title)


def test_head_has_the_headers_of_get(mock):
    head, get = mock.request("HEAD", "/v3/trains"), mock.get("/v3/trains")
    assert (head.status, head.body, head.headers["Content-Length"]) == (200, b"", str(len(get.body)))
