import pytest


@pytest.fixture
def get(serve):
    mock = serve("shopify", "--key", "default=token", "--now", "2026-11-01")
    return lambda path: mock.get(f"/admin/api/{path}", {"X-Shopify-Access-Token": "token"})


@pytest.mark.parametrize(
    ("asked", "served", "tags"),
    [("2026-04", "2026-04", ["winter"]), ("2026-01", "2026-01", "winter"), ("2025-07", "2026-01", "winter")],
)
def test_a_retired_version_falls_forward_and_the_echo_says_so(get, asked, served, tags):
    response = get(f"{asked}/products.json")
    assert (response.status, response.headers["X-Shopify-API-Version"]) == (200, served)
    assert response.json["products"][0] == {"id": 1001, "title": "Wool scarf", "tags": tags}


def test_a_route_is_flagged_until_the_version_that_drops_it(get):
    reason = "X-Shopify-API-Deprecated-Reason"
    assert get("2026-07/countries.json").headers[reason] == "https://docs.example.com/changelog/countries"
    assert get("2026-07/shop.json").headers[reason] is None
    assert get("2026-10/countries.json").status == 404


def test_the_next_page_keeps_the_version(get):
    link = get("2026-04/products.json?limit=1").headers["Link"]
    assert "/admin/api/2026-04/products.json?limit=1&page_info=" in link
