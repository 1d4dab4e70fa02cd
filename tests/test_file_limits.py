"""Past the limits of docs/files.md comes a clear refusal, and inside them an answer, in bounded time and memory."""

import json
import os
import resource
import subprocess

import pytest
from support import PINPROOF, environment
from support.kinds import CONTRACT, DESCRIPTION, KINDS, SCENARIO, Kind, furnish

MIB = 2**20
MOST_BYTES = 128 * MIB
MOST_VALUES = 5_000_000
# Ample for a build without optimisation, and nothing to work that grows without bound.
CPU_SECONDS = 60

READERS = [*KINDS, Kind("lint", CONTRACT.text, "lint FILE"), Kind("mock", CONTRACT.text, "mock FILE -- true")]
SHAPES = Kind("shapes", CONTRACT.text, "check FILE --mock --allow-writes --only shapes/route-at-version")
every_reader = pytest.mark.parametrize("kind", READERS, ids=str)


@pytest.fixture
def folder(tmp_path):
    yield furnish(tmp_path)
    # pytest keeps the folders of its last runs, and some of these files are large.
    for file in tmp_path.iterdir():
        file.unlink()


def capped(folder, arguments, mebibytes=768, stdin=None):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MIB,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS,) * 2)

    # Each of glibc's arenas reserves 64 MiB of addresses, and there are more on a machine with more cores.
    options = {"cwd": folder, "env": environment(MALLOC_ARENA_MAX="1"), "stdin": stdin, "preexec_fn": cap}
    return subprocess.run([PINPROOF, *arguments], capture_output=True, text=True, timeout=600, **options)


def read_as(kind, folder, text, name="file.yaml", **options):
    (folder / name).write_text(text, encoding="utf-8")
    return capped(folder, kind.arguments(name), **options)


def assert_refused(run, *words):
    assert run.returncode == 2, run.stderr
    assert [word for word in words if word not in run.stderr.splitlines()[0]] == [], run.stderr
    assert len(run.stderr) < 1000


def assert_read(run, kind, folder):
    assert run.returncode == read_as(kind, folder, kind.text).returncode != 2, run.stderr


def carrying(kind, value):
    """The sample, with a value that a merge brings in and the sample's own key overrides. It lies two levels deep."""
    return f"{{<<: {{{next(iter(kind.data))}: {value}}}, {kind.as_json[1:]}"


def nested(depth):
    return "[" * depth + "]" * depth


def laughs(levels, doubled):
    return "[&a {x: 0}" + f", &a {doubled}" * levels + "]"


@every_reader
def test_a_file_that_is_too_large(folder, kind):
    (folder / "file.yaml").write_text(kind.text, encoding="utf-8")
    os.truncate(folder / "file.yaml", MOST_BYTES + 1)
    assert_refused(capped(folder, kind.arguments("file.yaml")), "file.yaml", "larger than 128 MiB")


@every_reader
def test_a_device_without_end(folder, kind):
    assert_refused(capped(folder, kind.arguments("/dev/zero")), "/dev/zero", "larger than 128 MiB")


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_a_pipe_without_end(folder, kind):
    with subprocess.Popen(["yes", "# more"], stdout=subprocess.PIPE) as endless:
        run = capped(folder, kind.arguments("/dev/stdin"), stdin=endless.stdout)
    assert_refused(run, "/dev/stdin", "larger than 128 MiB")


@every_reader
def test_nesting(folder, kind):
    assert_read(read_as(kind, folder, carrying(kind, nested(126))), kind, folder)
    for text in (carrying(kind, nested(127)), nested(1_000_000), "- " * 1_000_000):
        assert_refused(read_as(kind, folder, text), "file.yaml:1:", "nested more than 128 levels deep")


@every_reader
@pytest.mark.parametrize("doubled", ["[*a, *a]", "{x: {<<: *a}, y: {<<: *a}}"], ids=["aliases", "merges"])
def test_a_billion_laughs(folder, kind, doubled):
    run = read_as(kind, folder, carrying(kind, laughs(30, doubled)))
    assert_refused(run, "file.yaml:1:", "aliases expand to more than 1000000 values")


@every_reader
def test_the_last_alias_that_fits(folder, kind):
    def with_aliases(count):
        thousand_values = json.dumps([0] * 999)
        return read_as(kind, folder, carrying(kind, f"[&a {thousand_values}{', *a' * count}]"))

    assert_read(with_aliases(1000), kind, folder)
    assert_refused(with_aliases(1001), "aliases expand to more than 1000000 values")


# All kinds go through one loader, as the tests above show, so the costly limits are tried on one.


def test_the_largest_file_that_fits(folder):
    assert_read(read_as(DESCRIPTION, folder, DESCRIPTION.as_json.ljust(MOST_BYTES), "file.json"), DESCRIPTION, folder)


def test_the_most_values_that_fit(folder):
    def with_values(count):
        # The mapping, its two keys, the empty mapping and the list are five more.
        text = '{"paths": {}, "x-zeros": [' + "0," * (count - 6) + "0]}"
        return read_as(DESCRIPTION, folder, text, "file.json", mebibytes=1536)

    assert "operation/" in with_values(MOST_VALUES).stdout
    assert_refused(with_values(MOST_VALUES + 1), "file.json:1:", "holds more than 5000000 values")


@pytest.mark.parametrize("filler", [" ", "\n"], ids=["long line", "many lines"])
def test_a_mistake_far_into_a_file(folder, filler):
    run = read_as(DESCRIPTION, folder, "paths:" + filler * (12 * MIB) + " @", mebibytes=256)
    assert_refused(run, "file.yaml:", "not valid YAML")


def definitions(link, count):
    """Each is `link`, in which NEXT refers to the one after it and FIRST to the first. The last is a string."""

    def reference(index):
        return f"{{$ref: '#/$defs/d{index}'}}"

    links = [link.replace("NEXT", reference(index + 1)).replace("FIRST", reference(0)) for index in range(count)]
    return "{" + ", ".join(f"d{index}: {text}" for index, text in enumerate([*links, "{type: string}"])) + "}"


SCHEMAS = {
    "allOf of itself": definitions("{allOf: [FIRST]}", 1),
    "anyOf of itself": definitions("{anyOf: [FIRST, NEXT]}", 1),
    "list of itself": definitions("{type: array, items: FIRST}", 1),
    "object that requires itself": definitions("{required: [a], properties: {a: FIRST}}", 1),
    "doubling allOf": definitions("{allOf: [NEXT, NEXT]}", 40),
    "doubling anyOf": definitions("{anyOf: [NEXT, NEXT]}", 40),
    "doubling oneOf": definitions("{oneOf: [NEXT, NEXT]}", 40),
    "doubling properties": definitions("{required: [a, b], properties: {a: NEXT, b: NEXT}}", 30),
    "lists of a hundred lists": definitions("{type: array, minItems: 100, items: NEXT}", 20),
    "long chain of lists": definitions("{type: array, items: NEXT}", 2000),
    "long chain of choices": definitions("{anyOf: [NEXT]}", 2000),
}
every_schema = pytest.mark.parametrize("schemas", SCHEMAS.values(), ids=list(SCHEMAS))
HOLDER = "type: object, properties: {tangle: {$ref: '#/$defs/d0'}}"


def assert_judged(run):
    assert run.returncode in (0, 1), run.stderr
    assert " passed" in run.stdout or " failed" in run.stdout


def describing(schemas):
    content = f"content: {{application/json: {{schema: {{{HOLDER}}}}}}}"
    return f"{{paths: {{/widgets: {{get: {{responses: {{200: {{{content}}}}}}}}}}}, $defs: {schemas}}}"


@every_schema
def test_a_tangled_schema_in_a_contract(folder, schemas):
    contract = CONTRACT.text.replace("records:", f"schema: {{{HOLDER}, $defs: {schemas}}}, records:")
    assert_judged(read_as(SHAPES, folder, contract))


@every_schema
def test_a_tangled_schema_in_a_scenario(folder, schemas):
    schema = f"{{$ref: '#/$defs/d0', $defs: {schemas}}}"
    assert_judged(
        read_as(
            SCENARIO, folder, f"{{id: mine/it, steps: [{{send: {{get: /widgets}}, expect: {{schema: {schema}}}}}]}}"
        )
    )


@every_schema
def test_a_tangled_schema_is_sampled_by_the_mock(folder, schemas):
    (folder / "openapi.yaml").write_text(describing(schemas))
    contract = "{pinproof: 1, versions: {scheme: major, supported: [1]}, select: [{header: V}], openapi: openapi.yaml}"
    assert_judged(read_as(SHAPES, folder, contract))


@every_schema
def test_a_tangled_schema_is_compared(folder, schemas):
    (folder / "released.yaml").write_text(describing(schemas))
    run = read_as(DESCRIPTION, folder, describing(schemas.replace("type: string", "type: integer")))
    # Only choices, which must be multiplied out to be compared, can be too many.
    if run.returncode == 2 and ("anyOf" in schemas or "oneOf" in schemas):
        assert_refused(run, ".yaml:1:", "combine")
    else:
        assert_judged(run)


def test_a_circle_of_references_through_two_files(folder):
    (folder / "other.yaml").write_text("$ref: 'file.yaml#/paths/~1a'")
    run = read_as(DESCRIPTION, folder, "paths: {/a: {$ref: other.yaml}}")
    assert_refused(run, ".yaml:1:", "leads nowhere")
    assert "it goes round in a circle" in run.stderr


def test_the_longest_chain_of_references_that_fits(folder):
    def with_chain(length):
        return read_as(
            DESCRIPTION, folder, f"{{paths: {{/a: {{$ref: '#/$defs/d0'}}}}, $defs: {definitions('NEXT', length - 1)}}}"
        )

    assert_judged(with_chain(64))
    assert "through more than 64 references" in with_chain(65).stderr


def test_references_that_multiply_operations(folder):
    def hundred(key, target):
        return {key.format(index): {"$ref": f"#/x/{target}"} for index in range(100, 200)}

    parts = {
        "path": {"get": {"callbacks": hundred("c{}", "callback")}},
        "callback": hundred("/u{}", "hook"),
        "hook": {"post": {"responses": hundred("{}", "response")}},
        "response": {"headers": hundred("H{}", "header")},
        "header": {"required": True},
    }
    run = read_as(DESCRIPTION, folder, json.dumps({"paths": hundred("/p{}", "path"), "x": parts}), mebibytes=1536)
    assert_refused(run, "file.yaml:1:", "the operations contain more than 5000000 values")
