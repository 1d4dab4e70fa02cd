import json
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest
from pinproof import Mock

pytestmark = pytest.mark.pinproof("nevermined")


def get(url: str, key: str, headers: dict[str, str]) -> dict:
    """Replace this function with the client that you are testing."""
    with urlopen(Request(url, headers={"Authorization": f"Bearer {key}", **headers})) as response:
        return json.load(response)


@pytest.mark.pinproof_each_version
def test_lists_permissions(pinproof_mock: Mock, pinproof_version: str):
    url = f"{pinproof_mock.url}/api/v1/x402/permissions"
    page = get(url, pinproof_mock.keys["default"], {"Nevermined-Version": pinproof_version})

    assert ("orderLimit" in page["permissions"][0]) == (pinproof_version == "1.0")
    assert [request.version for request in pinproof_mock.journal()] == [pinproof_version]
    pinproof_mock.verdict().verify()


@pytest.mark.pinproof("layers", now="2026-07-31")
def test_loses_a_route_at_its_sunset(pinproof_mock: Mock):
    url, key = f"{pinproof_mock.url}/v1/drafts", pinproof_mock.keys["default"]
    assert get(url, key, {})["items"]

    pinproof_mock.clock.advance(days=1)
    with pytest.raises(HTTPError, match="410"):
        get(url, key, {})
