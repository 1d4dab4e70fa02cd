"""Schemas that fan out exponentially are compared, or refused, within bounds on time and memory."""

import json
import subprocess

from support import PINPROOF, environment
from support.descriptions import INTEGER, STRING, answers, thing


def named(number):
    return {"$ref": f"#/components/schemas/S{number}"}


def api_of(*schemas):
    return answers(named(0)) | {"components": {"schemas": {f"S{n}": schema for n, schema in enumerate(schemas)}}}


def capped_diff(folder, old, new):
    (folder / "old.json").write_text(json.dumps(old))
    (folder / "new.json").write_text(json.dumps(new))
    command = ["sh", "-c", 'ulimit -t 60; ulimit -v 2000000; exec "$0" diff old.json new.json', PINPROOF]
    return subprocess.run(command, cwd=folder, env=environment(), capture_output=True, text=True)


def test_a_schema_that_is_reached_in_two_to_the_sixty_ways_is_compared_once(tmp_path):
    properties = [thing(a=named(n + 1), b=named(n + 1), back=named(0)) for n in range(60)]
    members = [{"allOf": [named(n + 1), named(n + 1)]} for n in range(60)]
    for levels in (properties, members):
        run = capped_diff(tmp_path, api_of(*levels, thing(last=STRING)), api_of(*levels, thing(last=INTEGER)))
        assert run.returncode == 1
        assert run.stdout.count("S60.last was string, is now integer") == 1


def test_choices_that_double_at_each_level_are_refused_at_their_place(tmp_path):
    description = api_of(*({"oneOf": [named(n + 1), named(n + 1)]} for n in range(20)), STRING)
    run = capped_diff(tmp_path, description, description)
    assert run.returncode == 2
    assert run.stderr.startswith("old.json:1:")
    assert run.stderr.splitlines()[0].endswith("this schema has more than 20000 variants")


def test_cycles_that_pair_every_schema_with_every_other_are_refused_at_their_place(tmp_path):
    def cycle(length):
        return api_of(*({"items": named((n + 1) % length)} for n in range(length)))

    run = capped_diff(tmp_path, cycle(300), cycle(301))
    assert run.returncode == 2
    assert run.stderr.startswith("new.json:1:")
    assert run.stderr.splitlines()[0].endswith(
        "the schemas of the two OpenAPI documents pair up in too many ways to compare"
    )


def test_thousands_of_variants_that_nothing_tells_apart_are_a_break(tmp_path):
    def choice(prefix):
        return api_of({"oneOf": [thing(**{f"{prefix}{n}": STRING}) for n in range(2000)]})

    run = capped_diff(tmp_path, choice("old"), choice("new"))
    assert run.returncode == 1
    assert "response/variants-widened" in run.stdout
