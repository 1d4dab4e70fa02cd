"""The README and docs/ say what is so."""

import re

import pytest
from support import ROOT, pinproof
from support.check import check, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def first_block(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)[1]


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    broken = []
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("page", ["README.md", "docs/contracts.md"])
def test_the_first_contract_conforms_to_its_own_mock(tmp_path, page):
    verdict = check(write(tmp_path / "api.yaml", first_block(page, "yaml")), "--mock", "--strict")
    assert verdict.status == 0, verdict.console
    assert "shapes/route-at-version" in verdict.scenarios("pass")


def test_the_readmes_failure_is_a_real_one():
    run = pinproof("check", "layers", "--mock", "--fault", "not-found-after-sunset")
    shown = first_block("README.md", "text").splitlines()
    assert [line for line in shown[:-1] if line not in run.stdout.splitlines()] == []


def test_the_first_scenario_passes(tmp_path):
    scenario = write(tmp_path / "mine.yaml", first_block("docs/scenarios.md", "yaml"))
    verdict = check("nevermined", "--mock", "--scenarios", scenario, "--only", "permissions")
    assert verdict.ids("pass") == {"permissions/old-fields-stay"}


@pytest.mark.parametrize(
    "section", (ROOT / "docs/suites.md").read_text().split("\n## ")[1:], ids=lambda s: s.split()[0]
)
def test_each_scenario_that_is_said_to_hold_a_promise_runs_for_that_suite(section):
    named = set(re.findall(r"`((?:resolution|discovery|shapes|deprecation|errors|http)/[\w-]+)`", section))
    assert named - check(section.split()[0], "--mock", "--allow-writes").scenarios("pass") == set()
