"""Limits that are about memory and time, held under caps on both. No sanitizer can run under these caps."""

import itertools
import json
import resource
import string
import subprocess
import zlib

import pytest
from support import PINPROOF, environment, widgets
from support.check import write
from support.stub import Reply, serving
from support.widgets import Widgets

MIB = 2**20
STEP = "{send: {get: /widgets}, expect: {status: 200}}"
SEVENTY = str(list(range(70)))


def capped(*arguments, memory=256 * MIB, seconds=5):
    def set_caps():
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    # Each further arena of glibc reserves 64 MiB of address space that it may never use.
    env = environment(MALLOC_ARENA_MAX="1")
    command = [PINPROOF, *map(str, arguments)]
    return subprocess.run(command, env=env, preexec_fn=set_caps, capture_output=True, text=True, timeout=120)


def loops(count, source):
    return "{" + ", ".join(f"v{number}: {source}" for number in range(count)) + "}"


VAST = {
    "lists": (f"id: a\nfor_each: {loops(12, SEVENTY)}\nsteps: [{STEP}]", "100000 results"),
    "sets": (f"id: a\nfor_each: {loops(32, 'supported')}\nsteps: [{STEP}]", "100000 results"),
    "lists around an empty set": (
        f"id: a\nfor_each: {loops(12, SEVENTY)[:-1]}, none: retired}}\nsteps: [{STEP}]",
        "100000 results",
    ),
    "many scenarios": (
        "\n---\n".join(f"id: a{number}\nfor_each: {loops(2, SEVENTY)}\nsteps: [{STEP}]" for number in range(21)),
        "100000 results",
    ),
    "a step": (f"id: a\nsteps: [{{for_each: {loops(12, SEVENTY)}, {STEP[1:]}]", "1000000 requests"),
    "repeats": (f"id: a\nfor_each: {loops(2, SEVENTY)}\nsteps: [{{repeat: 10000, {STEP[1:]}]", "1000000 requests"),
    "many steps": (f"id: a\nsteps: [&s {{repeat: 10000, {STEP[1:]}{', *s' * 100}]", "1000000 requests"),
    "many variables": (f"id: a\nfor_each: {loops(33, '[1]')}\nsteps: [{STEP}]", "at most 32 variables"),
}


@pytest.mark.parametrize("name", VAST)
def test_a_vast_scenario_is_refused_before_anything_is_made_or_sent(tmp_path, name):
    text, limit = VAST[name]
    scenario = write(tmp_path / "mine.yaml", text)
    with serving(Widgets()) as target:
        for flags in ([], ["--dry-run"]):
            run = capped("check", widgets.contract(tmp_path), "--url", target.url, "--scenarios", scenario, *flags)
            assert (run.returncode, target.requests) == (2, [])
            assert run.stderr.startswith(f"{scenario}:")
            assert run.stderr.splitlines()[0].endswith(limit)


def test_a_step_at_the_limit_starts_at_once_and_holds_few_requests(tmp_path):
    step = f"{{for_each: {loops(6, list(range(10)))}, at_once: true, send: {{get: /busy}}, expect: {{status: 200}}}}"
    scenario = write(tmp_path / "mine.yaml", f"id: mine\nsteps: [{step}]")
    api = Widgets()
    with serving(lambda r: Reply(429, {}, {"Retry-After": "3600"}) if r.path == "/busy" else api(r)) as target:
        run = capped("check", widgets.contract(tmp_path), "--url", target.url, "--scenarios", scenario, "--only=mine")
    assert run.returncode == 3
    assert "/busy keeps answering 429" in run.stdout + run.stderr


def endless_gzip():
    yield b"HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n"
    packer = zlib.compressobj(wbits=31)
    yield packer.compress(b" " * MIB) + packer.flush(zlib.Z_FULL_FLUSH)
    yield from itertools.repeat(packer.compress(b" " * MIB) + packer.flush(zlib.Z_FULL_FLUSH))


def endless_body():
    return itertools.chain([b"HTTP/1.1 200 OK\r\n\r\n"], itertools.repeat(b"[" * MIB))


def run_each_command(folder, target, **caps):
    contract = widgets.contract(folder, "routes: [GET /odd]\npromises: {complete_changes: true}")
    only = ["--only", "shapes/*/GET-odd", "--report", "json=-"]
    return {
        "check": capped("check", contract, "--url", target.url, *only, **caps),
        "snapshot": capped("snapshot", contract, "--url", target.url, "-o", "-", **caps),
        "init": capped("init", "--url", target.url, "--route", "/widgets", "/odd", "-o", "-", **caps),
    }


@pytest.mark.parametrize("reply", [endless_body, endless_gzip])
def test_an_endless_response_ends_at_the_default_limit(tmp_path, reply):
    api = Widgets()
    with serving(lambda request: reply() if request.path == "/odd" else api(request)) as target:
        runs = run_each_command(tmp_path, target, memory=512 * MIB, seconds=20)
    for command, run in runs.items():
        said = run.stdout + run.stderr
        assert run.returncode in (0, 3), command
        assert "the response is over 16777216 bytes" in said or "GET /odd gives no answer" in said, command


def test_fields_that_are_both_many_and_deep(tmp_path):
    names = ["".join(letters) for letters in itertools.product(string.ascii_lowercase, repeat=2)]
    body = {name: dict.fromkeys(names[index : index + 100], 1) for index, name in enumerate(names[:100])}
    for _ in range(120):
        body = {"a_name_too_long_for_a_short_string": body}
    reply, api = Reply(200, json.dumps(body).encode()), Widgets()
    with serving(lambda request: reply if request.path == "/odd" else api(request)) as target:
        runs = run_each_command(tmp_path, target, seconds=20)
    assert {command: run.returncode for command, run in runs.items()} == {"check": 0, "snapshot": 0, "init": 0}
    assert (
        max(field.count("/") for field in json.loads(runs["snapshot"].stdout)["answers"]["GET /odd"][0]["fields"]) == 32
    )


def test_an_object_with_very_many_keys_is_a_map(tmp_path):
    names = map("".join, itertools.product(string.ascii_lowercase, repeat=3))
    reply, api = Reply(200, json.dumps(dict.fromkeys(names, 1)).encode()), Widgets()
    with serving(lambda request: reply if request.path == "/odd" else api(request)) as target:
        run = capped("snapshot", widgets.contract(tmp_path, "routes: [GET /odd]"), "--url", target.url, "-o", "-")
    assert json.loads(run.stdout)["answers"]["GET /odd"][0]["fields"] == {"": "object", "/*": "number"}


def test_init_stops_when_it_has_kept_too_much():
    reply, api = Reply(200, json.dumps({"text": "a" * 15 * MIB}).encode()), Widgets()
    routes = [f"/large{number}" for number in range(9)]
    with serving(lambda request: reply if request.path in routes else api(request)) as target:
        run = capped(
            "init", "--url", target.url, "--route", "/widgets", *routes, "-o", "-", memory=512 * MIB, seconds=30
        )
    assert (run.returncode, run.stdout) == (3, "")
    assert "128 MiB" in run.stderr
