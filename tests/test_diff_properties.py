"""What holds of `pinproof diff` for any description. Each seed makes one up."""

import copy
import json
import random

import pytest
import yaml
from support import pinproof
from support.descriptions import content, thing

SEEDS = range(12)
NAMED = "#/components/schemas/"
FIELDS = ["id", "name", "größe", "first name", "items", "type", "required", "a/b"]


def any_schema(rng, names, depth):
    def inner():
        return any_schema(rng, names, depth - 1)

    match rng.choice(["text", "number", "enum", "named"] + ["object", "object", "list", "choice"] * (depth > 0)):
        case "text":
            return {"type": "string", "maxLength": rng.randint(5, 50), "nullable": rng.random() < 0.3}
        case "number":
            return {"type": "integer", "maximum": rng.randint(5, 50)}
        case "enum":
            return {"type": "string", "enum": rng.sample(["1.10", "1.1", "no", "é", "2026-08-01", "null"], 3)}
        case "named":
            return {"$ref": NAMED + rng.choice(names)}
        case "list":
            return {"type": "array", "items": inner()}
        case "choice":
            return {"oneOf": [thing("kind", kind={"const": tag}, value=inner()) for tag in "abc"]}
    return any_object(rng, names, depth)


def any_object(rng, names, depth):
    fields = rng.sample(FIELDS, 3)
    return thing(fields[0], **{field: any_schema(rng, names, depth - 1) for field in fields})


def any_description(rng):
    """Its named schemas refer to each other, in cycles too."""
    names = [f"Schema{number}" for number in range(5)]

    def operation():
        parameters = [{"name": name, "in": "query", "schema": {"type": "integer"}} for name in rng.sample("pqr", 2)]
        bodies = [content(any_object(rng, names, 3)) for _ in range(2)]
        return {"parameters": parameters, "requestBody": bodies[0], "responses": {"200": bodies[1]}}

    return {
        "openapi": "3.1.0",
        "info": {"version": "1.10"},
        "paths": {f"/{number}": {"post": operation()} for number in range(4)},
        "components": {"schemas": {name: any_object(rng, names, 2) for name in names}},
    }


def bodies_of(operation):
    return {"request": operation["requestBody"], "response": operation["responses"]["200"]}


def respelled(description, rng):
    """The same meaning in other words."""
    named = description["components"]["schemas"]
    renamed = {}

    def schema(old, inlines_left=2):
        if "$ref" in old:
            name = old["$ref"].removeprefix(NAMED)
            inline = inlines_left > 0 and rng.random() < 0.3
            return schema(named[name], inlines_left - 1) if inline else {"$ref": f"{NAMED}New{name}"}
        new = old | {"description": f"Wording {rng.random()}"}
        if "items" in old:
            new["items"] = schema(old["items"], inlines_left)
        if "oneOf" in old:
            new["oneOf"] = [schema(variant, inlines_left) for variant in old["oneOf"]]
        if "properties" in old:
            new["properties"] = {field: schema(it, inlines_left) for field, it in old["properties"].items()}
        return moved(reworded(new))

    def reworded(new):
        if rng.random() < 0.5:
            return new
        if new.pop("nullable", False):
            return rng.choice([new | {"type": [new["type"], "null"]}, {"anyOf": [new, {"type": "null"}]}])
        if "enum" in new:
            return {"oneOf": [{"const": value} for value in new["enum"]]}
        if len(new.get("properties", ())) > 1:
            return {"allOf": [{"properties": dict([new["properties"].popitem()])}, new]}
        return new

    def moved(new):
        if rng.random() < 0.7:
            return new
        renamed[name := f"Moved{len(renamed)}"] = new
        return {"$ref": NAMED + name}

    def shuffled(value):
        if isinstance(value, dict):
            return {key: shuffled(value[key]) for key in rng.sample(list(value), len(value))}
        return [shuffled(item) for item in rng.sample(value, len(value))] if isinstance(value, list) else value

    paths = copy.deepcopy(description["paths"])
    for item in paths.values():
        for body in bodies_of(item["post"]).values():
            body.update(content(schema(body["content"]["application/json"]["schema"])))
    for name, old in named.items():
        renamed[f"New{name}"] = schema(old)
    return shuffled(description | {"paths": paths, "components": {"schemas": renamed}})


def schemas_within(schema, named, seen):
    if "$ref" in schema:
        schema = named[schema["$ref"].removeprefix(NAMED)]
    if id(schema) not in seen:
        seen.add(id(schema))
        yield schema
        items = [schema["items"]] if "items" in schema else []
        for inner in [*items, *schema.get("oneOf", []), *schema.get("properties", {}).values()]:
            yield from schemas_within(inner, named, seen)


def is_record(schema):
    return "properties" in schema and "kind" not in schema["properties"]


# For each rule: the schemas on which it can be planted, and the edit.
BREAKS = {
    "request/bound-narrowed": (lambda it: "maxLength" in it, lambda it: it.update(maxLength=it["maxLength"] - 1)),
    "request/enum-narrowed": (lambda it: "enum" in it, lambda it: it["enum"].pop()),
    "request/nullability-narrowed": (lambda it: it.get("nullable"), lambda it: it.pop("nullable")),
    "request/property-made-required": (is_record, lambda it: it.update(required=list(it["properties"]))),
    "request/variants-narrowed": (lambda it: "oneOf" in it, lambda it: it["oneOf"].pop()),
    "response/bound-widened": (lambda it: "maximum" in it, lambda it: it.pop("maximum")),
    "response/type-changed": (lambda it: "maximum" in it, lambda it: it.update(type="boolean")),
    "response/optional-property-removed": (is_record, lambda it: it["properties"].popitem()),
    "response/property-made-optional": (is_record, lambda it: it["required"].pop()),
}


def broken(description, rng):
    """A copy with one break, at any depth; its rule; and an operation that it touches."""
    description = copy.deepcopy(description)
    named = description["components"]["schemas"]
    sites = {}
    for rule, (applies, _) in BREAKS.items():
        for path, item in description["paths"].items():
            body = bodies_of(item["post"])[rule.split("/")[0]]["content"]["application/json"]["schema"]
            for schema in filter(applies, schemas_within(body, named, set())):
                sites.setdefault(rule, []).append((path, schema))
    rule = rng.choice(list(sites))
    path, schema = rng.choice(sites[rule])
    BREAKS[rule][1](schema)
    return description, rule, f"POST {path}"


def compared(folder, rng, *descriptions):
    """Each side is written as YAML or as JSON."""
    paths = []
    for side, description in zip(["old", "new"], descriptions, strict=True):
        paths.append(path := folder / f"{side}.{rng.choice(['json', 'yaml'])}")
        if path.suffix == ".json":
            path.write_text(json.dumps(description, ensure_ascii=rng.random() < 0.5))
        else:
            path.write_text(yaml.safe_dump(description, sort_keys=False, allow_unicode=True))
    run = pinproof("diff", *paths, "--report", "json=-")
    assert run.returncode in (0, 1), run.stderr
    return json.loads(run.stdout)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_description_equals_itself_however_it_is_spelled(seed, tmp_path):
    rng = random.Random(seed)
    description = any_description(rng)
    other = respelled(description, rng)
    for pair in [(description, description), (description, other), (other, respelled(description, rng))]:
        report = compared(tmp_path, rng, *pair)
        assert (report["verdict"], [result["id"] for result in report["results"][:-1]]) == ("unchanged", [])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_planted_break_is_found_however_it_is_spelled(seed, tmp_path):
    rng = random.Random(seed)
    description = any_description(rng)
    changed, rule, operation = broken(description, rng)
    for new in [changed, respelled(changed, rng)]:
        failures = [it for it in compared(tmp_path, rng, description, new)["results"] if it["status"] == "fail"]
        assert any(it["scenario"] == rule and operation in it["operations"] for it in failures), (rule, operation)
