"""The mock's control API, for tests that only want it to work."""


def control(mock, method, path, body=None):
    response = mock.request(method, f"/_pinproof/{path}", body=body)
    assert response.status in (200, 201), response.body
    return response.json


def set_clock(mock, now):
    control(mock, "PUT", "clock", {"now": now})
