"""The README and docs/ say what is so. test_manual_examples.py runs what they show."""

import re

import pytest
from support import ROOT
from support.check import check
from support.manual import PAGES
from support.reports import FORMATS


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


def test_the_table_of_formats_has_each_one():
    table = (ROOT / "docs/reports.md").read_text().split("\n## Formats\n")[1].split("\n## ")[0]
    assert re.findall(r"^\| `(\w+)` \|", table, re.MULTILINE) == FORMATS


@pytest.mark.parametrize(
    "section", (ROOT / "docs/suites.md").read_text().split("\n## ")[1:], ids=lambda s: s.split()[0]
)
def test_each_scenario_that_is_said_to_hold_a_promise_runs_for_that_suite(section):
    named = set(re.findall(r"`((?:resolution|discovery|shapes|deprecation|errors|http)/[\w-]+)`", section))
    assert named - check(section.split()[0], "--mock", "--allow-writes").scenarios("pass") == set()
