import pytest


@pytest.fixture
def get(serve):
    mock = serve("azure", "--now", "2026-06-01")
    return lambda target: mock.get(target, mock.bearer())


def test_a_preview_lies_between_two_stable_versions(get):
    old, preview, new = (
        get(f"/widgets/hinge?api-version={version}").json
        for version in ("2024-05-01", "2025-02-01-preview", "2025-07-01")
    )
    assert old == {"id": "hinge", "name": "Hinge", "weightInGrams": 40}
    assert preview == {"id": "hinge", "displayName": "Hinge", "weightInGrams": 40}
    assert new == {"id": "hinge", "displayName": "Hinge", "weight": {"grams": 40}}


def test_the_version_is_required_and_a_header_repeats_the_code(get):
    response = get("/widgets")
    assert response.status == 400
    assert response.json["error"]["code"] == response.headers["x-ms-error-code"] == "MissingApiVersionParameter"


@pytest.mark.parametrize("version", ["2025-02-01", "2025-07-01-preview", "2023-11-01-preview", "v1"])
def test_the_message_for_an_unknown_version_lists_the_supported_ones(get, version):
    response = get(f"/widgets?api-version={version}")
    error = response.json["error"]
    assert (response.status, error["code"]) == (400, "UnsupportedApiVersionValue")
    assert error["message"].endswith(". The supported versions are 2024-05-01, 2025-02-01-preview, 2025-07-01.")


def test_the_next_page_keeps_the_version(get):
    link = get("/widgets?api-version=2024-05-01&maxpagesize=1").json["nextLink"]
    assert link.endswith("/widgets?api-version=2024-05-01&maxpagesize=1&skip=1")


def test_a_deprecation_is_told_in_azures_own_header(get):
    headers = get("/usage?api-version=2025-07-01").headers
    notice = "The usage operation will retire on 2036-07-01 (https://docs.example.com/usage-retirement)"
    assert (headers["azure-deprecating"], headers["Deprecation"], headers["Sunset"]) == (notice, None, None)
    assert get("/widgets?api-version=2025-07-01").headers["azure-deprecating"] is None
