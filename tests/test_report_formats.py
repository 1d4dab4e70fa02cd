"""Each format, read back by a parser that is not ours."""

import json
import re
import unicodedata
from html.parser import HTMLParser

import pytest
from junitparser import Error, Failure, JUnitXml, Skipped
from markdown_it import MarkdownIt
from support import pinproof
from support.reports import FORMATS, HOSTILE, SAMPLE, hostile_report, rendered, result, saved
from tap.parser import Parser


@pytest.fixture
def hostile(tmp_path):
    return hostile_report(tmp_path / "hostile.json")


def junit_cases(*arguments):
    document = JUnitXml.fromstring(rendered("junit", *arguments).encode())
    return {case.name: case for suite in document for case in suite}


def tap_tests(*arguments):
    lines = list(Parser().parse_text(rendered("tap", *arguments)))
    tests = [line for line in lines if line.category == "test"]
    assert [line.category for line in lines if line.category not in ("test", "diagnostic")] == ["version", "plan"]
    assert [test.number for test in tests] == list(range(1, lines[1].expected_tests + 1))
    return tests


def sarif_run(*arguments):
    log = json.loads(rendered("sarif", *arguments))
    assert log["version"] == "2.1.0"
    (run,) = log["runs"]
    return run


def elements_of(markup):
    names = []
    parser = HTMLParser()
    parser.handle_starttag = lambda name, _attributes: names.append(name)
    parser.feed(markup)
    return names


def markdown_as_html(*arguments):
    return MarkdownIt("commonmark").enable("table").render(rendered("markdown", *arguments))


def test_the_frozen_json_report_is_read_and_written_unchanged():
    assert rendered("json", SAMPLE) == SAMPLE.read_text()


def test_json_keeps_any_text_exactly(hostile):
    assert json.loads(rendered("json", hostile))["results"][1]["evidence"][0]["got"] == HOSTILE


def test_junit_has_a_case_for_each_result():
    cases = junit_cases(SAMPLE)
    assert {name: [(type(entry), entry.message) for entry in case.result] for name, case in cases.items()} == {
        "resolution/path/GET-v1-orders": [],
        "shapes/response/GET-v2-orders": [(Failure, "expected the shape of v2; got a body that differs")],
        "shapes/request/POST-v2-orders": [(Skipped, "it writes; add --allow-writes")],
        "deprecation/gone/GET-v1-drafts": [(Skipped, "known: the gateway answers first")],
        "http/vary": [],
        "errors/shape/POST-v1-orders": [(Error, "no answer within 10 s")],
    }
    assert "\ncurl -i -H " in cases["shapes/response/GET-v2-orders"].result[0].text
    assert "no Vary" in cases["http/vary"].system_out


def test_junit_counts_its_cases():
    assert 'tests="6" failures="1" errors="1" skipped="2" time="1.240"' in rendered("junit", SAMPLE)


def test_a_warning_fails_in_every_format_of_a_strict_run():
    assert isinstance(junit_cases(SAMPLE, "--strict")["http/vary"].result[0], Failure)
    assert not tap_tests(SAMPLE, "--strict")[4].ok
    assert sarif_run(SAMPLE, "--strict")["results"][2]["level"] == "error"


def test_tap_has_a_line_for_each_result():
    tests = tap_tests(SAMPLE)
    assert [(test.ok, test.skip, test.todo) for test in tests] == [
        (True, False, False),
        (False, False, False),
        (True, True, False),
        (False, False, True),
        (True, False, False),
        (False, False, False),
    ]
    assert tests[1].yaml_block["differences"] == "/orders/0/total is a string, not an integer"
    assert tests[1].yaml_block["curl"] == json.loads(SAMPLE.read_text())["results"][1]["evidence"][0]["curl"]


def test_sarif_points_at_the_contracts_line():
    run = sarif_run(SAMPLE)
    assert run["tool"]["driver"]["name"] == "pinproof"
    rules = run["tool"]["driver"]["rules"]
    assert [(found["ruleId"], rules[found["ruleIndex"]]["id"], found["level"]) for found in run["results"]] == [
        ("shapes/response", "shapes/response", "error"),
        ("deprecation/gone", "deprecation/gone", "note"),
        ("http/vary", "http/vary", "warning"),
    ]
    failure, known, warning = run["results"]
    assert failure["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "api/orders%20v2.yaml"},
        "region": {"startLine": 14, "startColumn": 3},
    }
    assert "expected: the shape of v2" in failure["message"]["text"]
    assert failure["suppressions"] == []
    assert known["suppressions"] == [{"kind": "external", "justification": "the gateway answers first"}]
    assert warning["locations"][0]["physicalLocation"]["artifactLocation"] == {"uri": "orders.yaml"}


@pytest.mark.parametrize(
    ("contract", "file", "artifact", "line"),
    [
        ("api.yaml", "suites/layers/rules.yaml", {"uri": "api.yaml"}, 1),
        ("suites/ours/contract.yaml", "suites/ours/contract.yaml", {"uri": "suites/ours/contract.yaml"}, 7),
        ("layers", "suites/layers/rules.yaml", {"uri": "suites/layers/rules.yaml", "uriBaseId": "PINPROOF"}, 7),
        ("layers", None, {"uri": "suites/layers/contract.yaml", "uriBaseId": "PINPROOF"}, 1),
        ("layers", "mine.yaml", {"uri": "mine.yaml"}, 7),
    ],
)
def test_sarif_passes_no_built_in_file_off_as_the_users(tmp_path, contract, file, artifact, line):
    location = {"location": {"file": file, "line": 7}} if file else {}
    run = sarif_run(saved(tmp_path / "r.json", result("a", "fail", **location), contract=contract))
    place = run["results"][0]["locations"][0]["physicalLocation"]
    assert place == {"artifactLocation": artifact, "region": {"startLine": line}}
    assert list(run["originalUriBaseIds"]) == ["PINPROOF"]


def test_sarif_gives_a_known_finding_no_level_that_blocks_a_merge(tmp_path):
    known = [result("a", "fail", excuse="later"), result("b", "warn", excuse="")]
    run = sarif_run(saved(tmp_path / "r.json", *known, result("c", "warn")), "--strict")
    assert [found["level"] for found in run["results"]] == ["note", "note", "error"]


@pytest.mark.parametrize(("file", "line"), [("api.yaml", 3), ("./api.yaml", 40)])
def test_sarif_identifies_an_alert_by_its_id_wherever_its_line_moves(tmp_path, file, line):
    results = [result(name, "fail", scenario="s", location={"file": file, "line": line}) for name in ("a", "foobar")]
    found = sarif_run(saved(tmp_path / "r.json", *results, contract=file))["results"]
    hashes = [it["partialFingerprints"]["primaryLocationLineHash"] for it in found]
    assert hashes == ["af63dc4c8601ec8c:1", "85944171f73967e8:1"]
    assert found[0]["locations"][0]["physicalLocation"]["artifactLocation"] == {"uri": "api.yaml"}


def test_sarif_keeps_the_errors_when_there_are_more_results_than_github_takes(tmp_path):
    warnings = [result(f"w/{number}", "warn", scenario="w") for number in range(25_001)]
    run = sarif_run(saved(tmp_path / "r.json", *warnings, result("last", "fail")))
    assert (len(run["results"]), run["results"][0]["ruleId"]) == (25_000, "last")
    assert run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"] == (
        "Code scanning takes at most 25000 results, so this file omits 2. See the JSON report."
    )


def test_sarif_tells_of_an_error_in_its_invocation():
    (invocation,) = sarif_run(SAMPLE)["invocations"]
    assert invocation["executionSuccessful"] is False
    assert invocation["toolExecutionNotifications"][0] == {
        "level": "error",
        "message": {"text": "errors/shape  POST /v1/orders: no answer within 10 s"},
    }


def test_markdown_opens_with_the_verdict_and_a_table():
    page = markdown_as_html(SAMPLE)
    assert page.startswith("<h2>❌ Does not conform</h2>")
    assert "<td><code>shapes</code></td>\n<td>1 failed, 1 skipped</td>" in page
    assert "<li>1 check: <code>it writes; add --allow-writes</code></li>" in page


@pytest.mark.parametrize("report_format", FORMATS)
def test_no_control_character_is_written(hostile, report_format):
    run = pinproof("report", hostile, "--verbose", "--report", f"{report_format}=-")
    assert "[2J" in run.stdout
    assert "[2J" in run.stderr
    assert {c for c in run.stdout + run.stderr if unicodedata.category(c) in ("Cc", "Cf")} == {"\n"}


def test_markup_stays_text_in_junit(hostile):
    cases = junit_cases(hostile)
    assert len(cases) == 6
    assert all("</script><script>" in name for name in cases)


def test_text_cannot_add_a_test_to_tap_or_skip_one(hostile):
    assert len(tap_tests(hostile)) == 6
    failure = next(line for line in rendered("tap", hostile).splitlines() if line.startswith("not ok 2"))
    assert re.findall(r".#", failure) == ["\\#"]


def test_markup_stays_text_in_markdown(hostile):
    ours = {"h2", "h3", "p", "code", "pre", "strong", "ul", "li", "table", "thead", "tbody", "tr", "th", "td"}
    assert set(elements_of(markdown_as_html(hostile))) == ours


def test_markup_stays_text_in_html(hostile):
    elements = elements_of(rendered("html", hostile))
    assert elements.count("script") == 1
    assert "img" not in elements


def test_sarif_messages_hold_no_placeholder_or_link(hostile):
    assert "{{0}} [a] (b)" in sarif_run(hostile)["results"][0]["message"]["text"]


def test_a_comparison_that_found_nothing_is_a_success_in_every_format(tmp_path):
    unchanged = saved(tmp_path / "diff.json", command="diff", verdict="unchanged")
    assert pinproof("report", unchanged).returncode == 0
    assert json.loads(rendered("json", unchanged))["verdict"] == "unchanged"
    assert junit_cases(unchanged) == {}
    assert tap_tests(unchanged) == []
    assert sarif_run(unchanged)["results"] == []
    assert sarif_run(unchanged)["invocations"][0]["executionSuccessful"] is True
    assert rendered("markdown", unchanged) == "## ✅ Unchanged\n\n`pinproof diff`\n"
    assert "section" not in elements_of(rendered("html", unchanged))


def test_html_draws_no_matrix_for_a_comparison(tmp_path):
    change = result("response/removed/a", "fail", route="GET /a")
    assert "table" in elements_of(rendered("html", saved(tmp_path / "check.json", change)))
    assert "table" not in elements_of(rendered("html", saved(tmp_path / "diff.json", change, verdict="breaking")))


def test_html_indents_a_body_only_if_that_changes_nothing_else(tmp_path):
    def shown(body):
        evidence = {"request": {"method": "GET", "url": "/"}, "response": {"status": 200, "body": body}}
        return rendered("html", saved(tmp_path / "r.json", result("a", "pass", evidence=[evidence])))

    assert "{\n  &quot;a&quot;: 1\n}" in shown('{"a": 1}')
    assert "{&quot;a&quot;: 1.10}" in shown('{"a": 1.10}')
