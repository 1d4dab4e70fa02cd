"""The HTML report in Chromium."""

import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright
from support.reports import SAMPLE, hostile_report, rendered, result, saved


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        # Resolving no name keeps the browser itself off the network.
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--host-resolver-rules=MAP * ~NOTFOUND"]
        )


@pytest.fixture
def show(browser, tmp_path):
    """Opens a JSON report as a page, and insists that it fetches nothing and logs no error."""
    file = tmp_path / "report.html"
    fetched, complaints = set(), []

    def open_page(report, **options):
        file.write_text(rendered("html", report))
        page = browser.new_page(offline=True, **options)
        page.on("request", lambda request: fetched.add(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.message))
        page.goto(file.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert (fetched, complaints) == ({file.as_uri()}, [])


def visible_ids(page):
    return [row.get_attribute("data-id") for row in page.locator(".result:visible").all()]


def test_it_opens_with_the_verdict_and_the_matrix(show):
    page = show(SAMPLE)
    expect(page.locator("h1")).to_have_text("Does not conform")
    expect(page.locator("#matrix")).to_be_in_viewport()
    expect(page.locator("#matrix tbody th")).to_have_text(
        ["GET /v1/drafts", "GET /v1/orders", "GET /v2/orders", "POST /v2/orders"]
    )
    expect(page.get_by_label("GET /v2/orders at v2: 1 failed")).to_have_class(re.compile("fail"))


def test_versions_are_in_numeric_order(show, tmp_path):
    results = [result(version, "pass", route="GET /a", version=version) for version in ["1.10", "2.0", "1.9"]]
    page = show(saved(tmp_path / "r.json", *results))
    expect(page.locator("#matrix thead th")).to_have_text(["1.9", "1.10", "2.0"])


def test_the_timeline_puts_this_run_after_a_past_sunset(show):
    removal = show(SAMPLE).locator(".removal").first
    expect(removal).to_contain_text("announced 2026-04-01, sunset 2026-08-01 (61 days ago)")
    announced, sunset, now = (removal.locator(part).bounding_box()["x"] for part in [".deprecated", ".gone", ".now"])
    assert (sunset - announced) / (now - sunset) == pytest.approx(122 / 61.5, rel=0.02)


def test_problems_come_first_and_the_rest_is_folded(show):
    assert visible_ids(show(SAMPLE)) == [
        "errors/shape/POST-v1-orders",
        "shapes/response/GET-v2-orders",
        "http/vary",
        "deprecation/gone/GET-v1-drafts",
    ]


def test_results_are_filtered_by_status_by_text_and_by_cell(show):
    page = show(SAMPLE)
    page.get_by_role("button", name="skip 1").click()
    assert visible_ids(page) == ["shapes/request/POST-v2-orders"]
    page.get_by_label("Search").fill("vary")
    expect(page.get_by_text("No result matches.")).to_be_visible()
    page.get_by_role("button", name="all 6").click()
    assert visible_ids(page) == ["http/vary"]
    page.get_by_label("GET /v1/orders at v1").click()
    assert visible_ids(page) == ["resolution/path/GET-v1-orders"]
    page.locator("#cell").click()
    assert len(visible_ids(page)) == 4


@pytest.mark.parametrize("scripted", [True, False])
def test_a_result_unfolds_to_its_evidence(show, scripted):
    row = show(SAMPLE, java_script_enabled=scripted).locator(".result[data-mark=fail]")
    expect(row.locator(".body")).to_be_hidden()
    row.locator("summary").click()
    for text in ["GET https://staging.example.com/v2/orders", "200 OK", "/orders/0/total is a string", "curl -i -H"]:
        expect(row.get_by_text(text)).to_be_visible()


def test_a_curl_line_can_be_copied(show):
    page = show(SAMPLE, permissions=["clipboard-read", "clipboard-write"])
    page.locator(".result[data-mark=fail] summary").click()
    page.get_by_role("button", name="Copy").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == (
        'curl -i -H "Authorization: Bearer $PINPROOF_KEY_DEFAULT" https://staging.example.com/v2/orders'
    )


def test_a_targets_markup_stays_text(show, tmp_path):
    page = show(hostile_report(tmp_path / "r.json"))
    assert page.title() != "run"
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)
    expect(page.locator("#notes")).to_contain_text("</pre></script><script>document.title='run'</script><img src=x")


def test_it_fits_a_phone(show):
    page = show(SAMPLE, viewport={"width": 375, "height": 700})
    page.locator(".result[data-mark=fail] summary").click()
    assert page.evaluate("document.documentElement.scrollWidth") == 375
