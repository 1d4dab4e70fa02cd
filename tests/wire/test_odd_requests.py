"""Whatever a client sends, the mock answers it with no 5xx."""

import random

import pytest
from support.control import control

API = """
versions: {scheme: semver, supported: [1.0.0, 2.0.0], accept: [wildcards, v-prefix]}
select: [{query: v}, {default: current}]
paging: {style: cursor, size: 2, previous_url: /previous}
resources:
  thing:
    path: /things
    id: /a/id
    list: /items
    operations: [list, read, create, update, replace, delete]
    nested: {/c/*: thing}
    defaults: {b: {a: "{thing.id}"}}
    actions: {touch: {set: {/a/b/0: 1}}, wipe: {set: {/a: null}}, leave: {move_to: other}}
    records: [{a: {id: 1}}, {a: {id: 2}}]
  other: {}
changes:
  2.0.0:
    - {resource: thing, move: /b, to: /b/a}
    - {resource: thing, move: /0/a, to: /c/0}
    - {resource: thing, move: /a/b, to: /id}
    - {resource: thing, retype: /b/a, from: array, to: object, key: /a/id}
    - {resource: thing, retype: /id, from: boolean, to: integer}
    - {resource: thing, in: response, move: /0, to: /0/*}
    - {resource: thing, remove: /c/*/0}
"""
WORDS = [
    "",
    "1",
    "2",
    "c_2",
    "1.0.0",
    "1.x",
    "x.x.x.x",
    "v",
    "%",
    "%00",
    "%ff",
    "-1",
    "9" * 25,
    "touch",
    "wipe",
    "leave",
]


def odd_value(choose, depth=3):
    kind = choose.choice(["scalar", "object", "object", "array"]) if depth else "scalar"
    if kind == "object":
        return {key: odd_value(choose, depth - 1) for key in choose.sample(["a", "b", "c", "id", "0", "*"], 2)}
    if kind == "array":
        return [odd_value(choose, depth - 1) for _ in range(choose.randrange(3))]
    return choose.choice([None, True, 1, 1e308, "", "1", {}])


@pytest.mark.parametrize("seed", range(2))
def test_odd_paths_queries_and_bodies(serve, seed):
    mock, choose = serve(API, "--quiet"), random.Random(seed)
    for _ in range(400):
        path = choose.choice(["", "", "/1", "/2", f"/1/{choose.choice(WORDS)}", f"/{choose.choice(WORDS)}"])
        query = choose.choice(["v=1.0.0", "v=1.0.0", "", f"v={choose.choice(WORDS)}", f"cursor={choose.choice(WORDS)}"])
        method, body = choose.choice(["GET", "POST", "POST", "PATCH", "PUT"]), odd_value(choose)
        assert mock.request(method, f"/things{path}?{query}", body=body).status < 500, (method, path, query, body)
    statuses = {entry["status"] for entry in control(mock, "GET", "journal")["requests"]}
    assert statuses >= {200, 201, 400, 404, 405}
