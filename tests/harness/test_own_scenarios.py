"""Users' scenarios: each assertion can hold and can fail, and a mistake in the file is pointed at."""

import json

import pytest
from support import ROOT, pinproof, widgets
from support.check import check, write
from support.stub import Reply, serving
from support.widgets import Widgets

ORDER = {"id": 7, "note": None, "tags": ["a", "b"], "lines": [{"qty": 1}, {"qty": 2.5}], "none": [], "v": "1.10"}


@pytest.fixture(scope="module")
def shop():
    api = Widgets()
    with serving(lambda r: Reply(200, ORDER, {"X-Rate": "1.10"}) if "/order" in r.path else api(r)) as target:
        yield target


def run_scenario(tmp_path, target, text, *flags):
    scenario = write(tmp_path / "mine.yaml", text)
    return check(widgets.contract(tmp_path), "--url", target.url, "--scenarios", scenario, "--only", "mine", *flags)


def expecting(tmp_path, shop, expectation):
    text = f"id: mine\nsteps: [{{send: {{get: /order}}, expect: {{{expectation}}}}}]"
    return run_scenario(tmp_path, shop, text).results["mine"]


def test_the_frozen_sample_runs_whole():
    sample = ROOT / "tests/frozen/scenarios-1.yaml"
    verdict = check("nevermined", "--mock", "--allow-writes", "--scenarios", sample, "--only", "frozen")
    assert verdict.report["summary"] == {"passed": 11, "failed": 0, "warned": 0, "skipped": 0, "errored": 0}


@pytest.mark.parametrize(
    "expectation",
    [
        "status: [201, 2xx]",
        "headers: {x-rate: 1.10, X-Other: {absent: true}}",
        "json: {/note: null, /missing: {absent: true}, /none: [], /none/0: {absent: true}}",
        "json: {/lines/*/qty: {type: number, min: 1}, /tags: {contains: b, length: 2}, /v: '1.10'}",
        "json: {/lines/0: {equals: {qty: 1.0}}}",
        "schema: {properties: {note: {type: string, nullable: true}}}",
    ],
)
def test_what_holds_passes(tmp_path, shop, expectation):
    assert expecting(tmp_path, shop, expectation)["status"] == "pass"


@pytest.mark.parametrize(
    ("expectation", "expected", "got"),
    [
        ("status: [404, 5xx]", "404 or 5xx", "200"),
        ("headers: {X-Rate: 1.1}", 'X-Rate is "1.1"', "X-Rate: 1.10"),
        ("headers: {X-Rate: {max: 1}}", "X-Rate is at most 1", "X-Rate: 1.10"),
        ("headers: {Sunset: {present: true}}", "Sunset is present", "no Sunset header"),
        ("json: {/missing: null}", "/missing is null", "/missing is absent"),
        ("json: {/note: {absent: true}}", "/note is absent", "/note is null"),
        ("json: {/note: ''}", '/note is ""', "/note is null"),
        ("json: {/id: '7'}", '/id is "7"', "/id is 7"),
        ("json: {/id: {not: 7}}", "/id is not 7", "/id is 7"),
        ("json: {/id: {one_of: [1, 2]}}", "/id is one of [1,2]", "/id is 7"),
        ("json: {/lines/*/qty: {type: integer}}", "/lines/*/qty has the type integer", "/lines/1/qty is 2.5"),
        ("json: {/lines/*/sku: {present: true}}", "/lines/*/sku is present", "/lines/0/sku is absent"),
        ("json: {/v: {matches: '^2'}}", "/v matches ^2", '/v is "1.10"'),
        ("json: {/tags: {contains: c}}", '/tags contains "c"', '/tags is ["a","b"]'),
        ("json: {/tags: {length: 3}}", "/tags has the length 3", '/tags is ["a","b"]'),
        ("schema: {required: [total]}", "a body that matches the schema", "1 difference"),
    ],
)
def test_what_does_not_hold_fails_and_says_how(tmp_path, shop, expectation, expected, got):
    result = expecting(tmp_path, shop, expectation)
    assert (result["status"], result["evidence"][0]["expected"], result["evidence"][0]["got"]) == (
        "fail",
        expected,
        got,
    )


@pytest.mark.parametrize("pointer", ["/none/0/id", "/none/*/id"])
def test_an_empty_list_is_no_evidence(tmp_path, shop, pointer):
    result = expecting(tmp_path, shop, f"status: 200, json: {{{pointer}: {{absent: true}}}}")
    assert (result["status"], result["reason"]) == ("skip", "/none is empty; create a record on the target")


def test_a_should_warns_and_strict_fails_on_it(tmp_path, shop):
    text = "id: mine\nlevel: should\nsteps: [{send: {get: /order}, expect: {status: 404}}]"
    assert run_scenario(tmp_path, shop, text).status == 0
    assert run_scenario(tmp_path, shop, text, "--strict").status == 1


def test_a_failed_control_is_a_skip(tmp_path, shop):
    text = """
        id: mine
        steps:
          - {control: true, send: {get: /nowhere}, expect: {status: 200}}
          - {send: {get: /nowhere, version: 9}, expect: {status: 4xx}}
    """
    result = run_scenario(tmp_path, shop, text).results["mine"]
    assert (result["status"], result["reason"]) == ("skip", "the control request failed: expected 200, got 404")


def test_captures_keep_their_type_in_json_and_finally_runs_after_a_failure(tmp_path, shop):
    text = """
        id: mine
        steps:
          - {send: {get: /order}, capture: {id: /id, tags: /tags}}
          - {send: {put: "/order/{tags}", json: {id: "{id}", text: "no. {id}"}}, expect: {status: 500}}
        finally: [{delete: "/order/{id}"}]
    """
    assert run_scenario(tmp_path, shop, text, "--allow-writes").status == 1
    put, delete = shop.requests[-2:]
    assert (put.target, put.json) == ("/order/%5B%22a%22%2C%22b%22%5D", {"id": 7, "text": "no. 7"})
    assert (delete.method, delete.path) == ("DELETE", "/order/7")


def test_a_captured_url_or_token_goes_nowhere_else(tmp_path):
    api = Widgets()

    def answer(request):
        return Reply(200, {"next": elsewhere.url + "/widgets"}) if request.path == "/start" else api(request)

    text = """
        id: mine/link
        steps:
          - {send: {get: /start}, capture: {next: /next}}
          - {send: {get: "{next}"}, expect: {status: 200}}
        ---
        id: mine/token
        steps: [{send: {get: /start, headers: {X-Auth-Token: own-token-1234}}, expect: {status: 404}}]
    """
    with serving(Widgets()) as elsewhere, serving(answer) as target:
        verdict = run_scenario(tmp_path, target, text)
    assert (
        verdict.results["mine/link"]["reason"]
        == "{next} is not on the target's origin, and pinproof sends no request to another origin"
    )
    assert elsewhere.requests == []
    assert "own-token-1234" not in json.dumps(verdict.report) + verdict.console


@pytest.mark.parametrize("send", ['version: "{text}"', 'headers: {X-A: "{text}"}'])
def test_a_capture_cannot_write_a_header_of_its_own(tmp_path, send):
    text = f"""
        id: mine
        steps:
          - {{send: {{get: /start}}, capture: {{text: /text}}}}
          - {{send: {{get: /widgets, {send}}}, expect: {{status: 200}}}}
    """
    api = Widgets()
    with serving(lambda r: Reply(200, {"text": "1\r\nX-Added: 1"}) if r.path == "/start" else api(r)) as target:
        result = run_scenario(tmp_path, target, text).results["mine"]
    assert result["reason"].endswith("cannot be sent: it has a line break or another invalid character")
    assert [request for request in target.requests if "X-Added" in request.headers] == []


def test_a_contract_names_a_folder_of_scenarios(tmp_path, shop):
    (tmp_path / "checks").mkdir()
    write(tmp_path / "checks/a.yml", "id: mine\nsteps: [{send: {get: /order}, expect: {status: 200}}]")
    verdict = check(widgets.contract(tmp_path, "scenarios: [checks]"), "--url", shop.url, "--only", "mine")
    assert verdict.results["mine"]["location"] == {"file": str(tmp_path / "checks/a.yml"), "line": 1, "column": 5}


@pytest.mark.parametrize(
    ("step", "column", "title", "hint"),
    [
        ("{sned: {}}", 6, "unknown key 'sned'", "did you mean 'send'?"),
        ("{send: {}, expect: {stauts: 200}}", 25, "unknown assertion 'stauts'", "did you mean 'status'?"),
        ("{send: {}, expect: {status: ok}}", 33, "'ok' is not a status", "a class such as 4xx"),
        ("{send: {}, expect: {holds: ecko}}", 32, "unknown invariant 'ecko'", "did you mean 'echo'?"),
        ("{send: {}, expect: {json: {/a: {matchs: x}}}}", 37, "unknown key 'matchs'", "did you mean 'matches'?"),
        ("{send: {}, expect: {same_error_as: first}}", 40, "unknown step 'first'", "there are none"),
        ("{send: {version: '{curent}'}}", 22, "unknown placeholder {curent}", "did you mean 'current'?"),
        ("{send: {route: GET /widget}}", 20, "the contract has no endpoint 'GET /widget'", "'GET /widgets'?"),
        ("{send: {key: admin}}", 18, "the contract has no API key 'admin'", "expected none or invalid"),
        ("{send: {get: 'http://127.0.0.1/'}}", 18, "a path starts with a slash", "come from --url"),
        ("{send: {get: /a, post: /a}}", 22, "'post' cannot be used with 'get'", ""),
        ("{send: {get: /a, GET: /a}}", 22, "'get' cannot be used with 'get'", ""),
        ("{for_each: {v: suported}, send: {}}", 20, "unknown set 'suported'", "did you mean 'supported'?"),
    ],
)
def test_a_mistake_is_pointed_at_before_anything_is_sent(tmp_path, step, column, title, hint):
    scenario = write(tmp_path / "mine.yaml", f"id: mine\nsteps:\n  - {step}\n")
    with serving(Widgets()) as target:
        run = pinproof("check", widgets.contract(tmp_path), "--url", target.url, "--scenarios", scenario)
    assert (run.returncode, target.requests) == (2, [])
    assert run.stderr.startswith(f"{scenario}:3:{column}: {title}\n")
    assert run.stderr.rstrip().endswith(hint)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("id: mine\nsteps: [{send: {}}]", "this scenario cannot fail"),
        ("id: errors/unknown-path\nevery_response: {status: 200}", "the id 'errors/unknown-path' is taken"),
        ("pinproof: 2\nid: mine", "this pinproof reads format 1, not 2"),
        ("id: mine\nsteps: [{send: {}, expect: {refused_or_served: []}}]", "expected a version, or `any`"),
    ],
)
def test_a_scenario_that_makes_no_sense_is_refused(tmp_path, text, title):
    run = pinproof("check", "railway", "--mock", "--scenarios", write(tmp_path / "mine.yaml", text))
    assert run.returncode == 2
    assert title in run.stderr
