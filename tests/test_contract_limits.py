"""Each limit of docs/contracts.md: what is within it loads, and what is past it is refused at little cost."""

import json
import resource
import subprocess

import pytest
from support import PINPROOF, environment, pinproof

HEAD = "pinproof: 1\nselect: {header: V}\n"
PLAIN = HEAD + "versions: {scheme: major, supported: [1, 2]}\n"
# A sanitizer reserves terabytes of addresses, and never touches them.
IS_SANITIZED = any(mark in PINPROOF.read_bytes() for mark in (b"__asan_init", b"__tsan_init"))


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    if not IS_SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def capped_lint(folder, text):
    (folder / "api.yaml").write_text(text)
    command = [PINPROOF, "lint", "api.yaml"]
    return subprocess.run(command, cwd=folder, env=environment(), preexec_fn=cap, capture_output=True, text=True)


def refusal(run):
    assert run.returncode == 2, run.stderr[:1000]
    return run.stderr.splitlines()[0]


def numbers(count):
    return HEAD + f"versions: {{scheme: major, supported: {{from: 1, to: {count}}}}}\n"


def dates_from(day):
    return HEAD + f"versions: {{scheme: date, supported: {{from: {day}, to: today}}}}\n"


def majors(count):
    served = "".join(f"    {n}: {{supported: {{from: 1970-01-01, to: today}}}}\n" for n in range(1, count + 1))
    return dates_from("1970-01-01") + "majors:\n  path: /v{major}\n  served:\n" + served


def path(size):
    return PLAIN + f"routes: [GET /{'a' * (size - 1)}]\n"


def nested_collection(depth):
    return PLAIN + f"resources: {{leaf: {{path: '{''.join(f'/c/{{p{n}}}' for n in range(depth))}/leaves'}}}}\n"


def pointer(depth):
    return PLAIN + f"resources: {{w: {{}}}}\nchanges: {{2: {{resource: w, remove: {'/a' * depth}}}}}\n"


def parameters(count, order=sorted):
    routes = "".join(f"  GET /r{n}/{{p{n + 1}}}: {{}}\n" for n in range(count))
    sources = "".join(f"  p{n}: {{from: 'GET /r{n}/{{x}}', value: /id}}\n" for n in order(range(count)))
    return PLAIN + f"parameters:\n{sources}  p{count}: last\nroutes:\n{routes}"


TOO_MANY_REQUESTS = "it takes more than 32 requests in a row to find"
LIMITS = {
    "range": (numbers(10_000), numbers(10**9), "3:52: this range has 1000000000 versions"),
    "dates": (dates_from("1970-01-01"), dates_from("0001-01-01"), "3:44: this date is out of range"),
    "majors": (majors(100), majors(101), "6:3: this API has 101 majors"),
    "path": (path(2000), path(2001), "4:10: this path has 2001 bytes"),
    "collections": (nested_collection(100), nested_collection(10_000), "4:26: this path has 98897 bytes"),
    "pointer": (pointer(32), pointer(100_000), "5:36: this pointer has 100000 levels"),
    "parameters": (parameters(32), parameters(2000), f"5:3: {TOO_MANY_REQUESTS} 'p0'"),
    "parameters backwards": (parameters(32, reversed), parameters(33, reversed), f"37:3: {TOO_MANY_REQUESTS} 'p0'"),
}


@pytest.mark.parametrize("name", LIMITS)
def test_a_limit(tmp_path, name):
    within, beyond, message = LIMITS[name]
    assert capped_lint(tmp_path, within).returncode == 0
    assert refusal(capped_lint(tmp_path, beyond)) == f"api.yaml:{message}"


def test_records_are_counted_over_all_resources(tmp_path):
    records = ", ".join(f"{{id: {n}}}" for n in range(1000))
    resources = "".join(f"  r{n}: {{records: *all}}\n" for n in range(101))
    run = capped_lint(tmp_path, PLAIN + f"x-all: &all [{records}]\nresources:\n{resources}")
    assert refusal(run) == "api.yaml:106:10: this contract has 101000 records"


def test_a_chain_of_extended_files(tmp_path):
    (tmp_path / "0.yaml").write_text(PLAIN)
    for n in range(1, 40):
        (tmp_path / f"{n}.yaml").write_text(f"pinproof: 1\nextends: {n - 1}.yaml\n")
    assert capped_lint(tmp_path, "pinproof: 1\nextends: 30.yaml\n").returncode == 0
    run = capped_lint(tmp_path, "pinproof: 1\nextends: 31.yaml\n")
    assert refusal(run) == "1.yaml:2:10: this chain of 'extends' has 33 files"


def test_a_file_that_extends_itself_by_a_link(tmp_path):
    (tmp_path / "again").symlink_to(".")
    run = capped_lint(tmp_path, "pinproof: 1\nextends: again/api.yaml\n")
    assert refusal(run) == "api.yaml:2:10: this file extends itself"


def description(operations):
    paths = {f"/r{n}": {"get": {"responses": {"200": {"description": ""}}}} for n in range(operations)}
    return json.dumps({"openapi": "3.0.0", "info": {"title": "", "version": "1"}, "paths": paths})


def test_a_description_counts_once_for_each_prefix(tmp_path):
    (tmp_path / "d.json").write_text(description(100))
    text = numbers(10_000).replace("{header: V}", "{path: '/v{version}'}") + "openapi: d.json\n"
    assert refusal(capped_lint(tmp_path, text)) == "api.yaml:4:1: this API has 1000000 operations over all its versions"


def test_many_descriptions_do_not_take_a_thread_each(tmp_path):
    for n in range(1, 301):
        (tmp_path / f"{n}.json").write_text(description(1))
    files = "".join(f"  {n}: {n}.json\n" for n in range(1, 301))
    assert capped_lint(tmp_path, numbers(300) + "openapi:\n" + files).stdout == "api.yaml: 0 errors, 0 warnings\n"


def test_references_that_branch_and_meet_again(tmp_path):
    definitions = {f"d{n}": {"anyOf": [{"$ref": f"#/$defs/d{n + 1}"}] * 2} for n in range(40)}
    schema = {"$ref": "#/$defs/d0", "$defs": definitions | {"d40": {"type": "object"}}}
    resources = json.dumps({"w": {"schema": schema, "records": [{"id": 1, "old": 1}]}})
    run = capped_lint(tmp_path, PLAIN + f"resources: {resources}\nchanges: {{2: {{resource: w, remove: /old}}}}\n")
    assert run.returncode == 1
    assert "/old is still there; it went in 2" in run.stdout


def test_a_long_history_is_judged_at_the_right_version(tmp_path):
    changes = "".join(
        f"  {n}: [{{resource: w, add: /f{n}}}, {{resource: w, in: response, rename: /n{n - 1}, to: n{n}}}]\n"
        for n in range(2, 1001)
    )
    resources = "resources: {w: {request_schema: {required: [f700]}, examples: {1: {name: a}}, records: {id: 1}}}\n"
    run = capped_lint(tmp_path, numbers(1000) + resources + "changes:\n" + changes)
    assert "this example is not a valid request at version 700 [misshapen-example]" in run.stdout
    assert "(and 999 more)" in run.stdout


def test_findings_past_the_fiftieth_take_a_line_each(tmp_path):
    records = "".join(f"      - {{id: {n}}}\n" for n in range(60))
    run = capped_lint(tmp_path, PLAIN + "resources:\n  w:\n    schema: {required: [a]}\n    records:\n" + records)
    assert run.stdout.count(" ^ ") == 50
    assert run.stdout.splitlines()[-2:] == [
        "api.yaml:67:9: error: this w does not match the newest version [misshapen-record]; /a is missing",
        "api.yaml: 60 errors, 0 warnings",
    ]


@pytest.mark.parametrize("now", ["0001-01-01", "9999-12-31"])
def test_the_clock_cannot_stretch_a_range_of_dates(now):
    run = pinproof("check", "ibm-cloud", "--mock", "--now", now)
    assert (run.returncode, run.stderr) == (2, f"--now {now}: expected a year from 1970 to 2199\n")
