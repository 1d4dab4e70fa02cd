"""Each entry of each provider's lists of compatible and breaking changes."""

import pytest
from support.descriptions import INTEGER, STRING, answers, api, content, diff, sends, takes, thing

NOTHING = api()
EMPTY, OPTIONAL, REQUIRED = thing(), thing(a=STRING), thing("a", a=STRING)
ONE_MORE_PATH = NOTHING | {"paths": {"/v1/things": {"post": {}}, "/v1/others": {"get": {}}}}
ONE_MORE_METHOD = NOTHING | {"paths": {"/v1/things": {"post": {}, "get": {}}}}
TWO_VALUES, THREE_VALUES = thing(a={"enum": ["x", "y"]}), thing(a={"enum": ["x", "y", "z"]})
CAT, DOG = thing(kind={"enum": ["cat"]}), thing(kind={"enum": ["dog"]})


def statuses(*codes):
    return api(responses={code: {} for code in codes})


def fails_with(*codes, details=EMPTY):
    return answers(thing(error=thing(code={"enum": codes}, details=details)), 409)


def changes_to_parameters(where):
    optional, required = takes(where), takes(where, required=True)
    return {
        f"optional {where} added": (NOTHING, optional),
        f"required {where} added": (NOTHING, required),
        f"optional {where} removed": (optional, NOTHING),
        f"required {where} removed": (required, NOTHING),
        f"optional {where} renamed": (optional, takes(where, "b")),
        f"required {where} renamed": (required, takes(where, "b", required=True)),
        f"{where} made required": (optional, required),
        f"{where} made optional": (required, optional),
        f"{where} retyped": (takes(where, schema=INTEGER), optional),
    }


def changes_to_bodies(side, carries):
    pairs = {
        f"optional {side} field added": (EMPTY, OPTIONAL),
        f"required {side} field added": (EMPTY, REQUIRED),
        f"optional {side} field removed": (OPTIONAL, EMPTY),
        f"required {side} field removed": (REQUIRED, EMPTY),
        f"optional {side} field renamed": (OPTIONAL, thing(b=STRING)),
        f"required {side} field renamed": (REQUIRED, thing("b", b=STRING)),
        f"{side} field made required": (OPTIONAL, REQUIRED),
        f"{side} field made optional": (REQUIRED, OPTIONAL),
        f"{side} field retyped": (OPTIONAL, thing(a=INTEGER)),
        f"{side} field given a wider type": (thing(a=INTEGER), thing(a={"type": "number"})),
        f"{side} field moved down": (OPTIONAL, thing(inner=OPTIONAL)),
        f"{side} wrapped in a list": (OPTIONAL, {"type": "array", "items": OPTIONAL}),
        f"{side} extended": ({"allOf": [OPTIONAL, thing(b=STRING)]}, {"allOf": [OPTIONAL, thing(b=STRING), CAT]}),
        f"{side} enum value added": (TWO_VALUES, THREE_VALUES),
        f"{side} enum value removed": (THREE_VALUES, TWO_VALUES),
        f"{side} bound loosened": (STRING | {"maxLength": 5}, STRING | {"maxLength": 9}),
        f"{side} bound tightened": (STRING | {"maxLength": 9}, STRING | {"maxLength": 5}),
        f"{side} pattern removed": (STRING | {"pattern": "^a"}, STRING),
        f"{side} variant added": ({"oneOf": [CAT]}, {"oneOf": [CAT, DOG]}),
        f"{side} closed": (OPTIONAL, OPTIONAL | {"additionalProperties": False}),
        f"{side} default changed": (thing(a={"default": 1}), thing(a={"default": 2})),
    }
    return {name: (carries(old), carries(new)) for name, (old, new) in pairs.items()}


CHANGES = {
    "path added": (NOTHING, ONE_MORE_PATH),
    "path removed": (ONE_MORE_PATH, NOTHING),
    "path renamed": (NOTHING, api(path="/v1/items")),
    "method added": (NOTHING, ONE_MORE_METHOD),
    "method removed": (ONE_MORE_METHOD, NOTHING),
    "success status changed": (statuses(200), statuses(201)),
    "error status changed": (statuses(200, 400), statuses(200, 422)),
    "404 changed": (statuses(200, 404), statuses(200, 410)),
    "content type changed": (answers(STRING), api(responses={200: content(STRING, "text/csv")})),
    "response body added": (statuses(200), answers(OPTIONAL)),
    "response body removed": (answers(OPTIONAL), statuses(200)),
    "400 restructured": (answers(REQUIRED, 400), answers(thing("b", b=INTEGER), 400)),
    "404 restructured": (answers(REQUIRED, 404), answers(thing("b", b=INTEGER), 404)),
    "error code added": (fails_with("A", "B"), fails_with("A", "B", "C")),
    "error code renamed": (fails_with("A", "B"), fails_with("A", "C")),
    "error details added": (fails_with("A"), fails_with("A", details=OPTIONAL)),
    **changes_to_parameters("header"),
    **changes_to_parameters("query"),
    **changes_to_bodies("request", sends),
    **changes_to_bodies("response", answers),
}

# What each provider's own rules decide, separated by commas.
LISTS = {
    ("netilion", "compatible"): """
        path added, method added, optional header added, header made optional, optional query added,
        query made optional, optional request field added, optional response field added,
        required response field added, 400 restructured, request extended, response extended""",
    ("netilion", "breaking"): """
        success status changed, error status changed, 404 changed, content type changed, path removed, path renamed,
        required header added, required header removed, required header renamed, optional header removed,
        optional header renamed, header retyped, header made required, required query added, required query removed,
        required query renamed, optional query removed, optional query renamed, query retyped, query made required,
        optional request field removed, optional request field renamed, required request field added,
        required request field removed, required request field renamed, request field made required,
        optional response field removed, required response field removed, optional response field renamed,
        request field moved down, response field moved down, request wrapped in a list, response wrapped in a list,
        response body removed, 404 restructured""",
    ("railway", "compatible"): """
        path added, method added, optional request field added, request field made optional,
        optional response field added, required response field added""",
    ("railway", "breaking"): """
        path removed, method removed, required request field added, request field made required,
        response field made optional, required response field removed""",
    ("layers", "compatible"): """
        optional request field added, optional query added, optional response field added, path added,
        error code added, error details added, request enum value added, request bound loosened""",
    ("layers", "breaking"): """
        optional request field renamed, optional response field renamed, request field retyped, response field retyped,
        request field given a wider type, request field made required, request field made optional,
        response field made required, response field made optional, query made optional, error code renamed,
        path renamed, path removed, request bound tightened, request enum value removed,
        required request field added""",
    ("nevermined", "compatible"): """
        path added, optional response field added, response enum value added, request enum value added""",
    ("nevermined", "breaking"): """
        optional request field renamed, optional response field renamed, optional request field removed,
        optional response field removed, response field moved down, response wrapped in a list""",
    ("ibm-cloud", "compatible"): """
        path added, method added, optional response field added, response field made required,
        request field made optional, optional query added, optional header added, optional request field added,
        request enum value added, request bound loosened, response enum value removed, response bound tightened,
        response body added, 404 changed""",
    ("ibm-cloud", "review"): """
        response enum value added, response bound loosened, response pattern removed, response variant added""",
    ("ibm-cloud", "breaking"): """
        path removed, path renamed, method removed, optional query removed, optional query renamed,
        optional request field removed, optional request field renamed, optional response field removed,
        optional response field renamed, required query added, required header added, required request field added,
        response field made optional, request field made required, success status changed, error status changed,
        request enum value removed, request bound tightened, request default changed, request closed,
        error code added""",
}
ENTRIES = [(*key, name.strip()) for key, names in LISTS.items() for name in names.split(",")]


@pytest.mark.parametrize(("policy", "verdict", "change"), ENTRIES)
def test_a_provider_classes_what_it_lists_by_its_own_rule(policy, verdict, change, tmp_path):
    report = diff(tmp_path, *CHANGES[change], "--policy", policy)
    assert report["verdict"] == verdict
    reasons = [result["reason"] for result in report["changes"] if result["verdict"] == verdict]
    assert any(reason.endswith(f" under the {policy} policy.") for reason in reasons), reasons


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ("error code added", "review"),
        ("response enum value added", "review"),
        ("404 changed", "review"),
        ("400 restructured", "breaking"),
        ("response field made required", "compatible"),
        ("query retyped", "compatible"),
    ],
)
def test_the_default_policy_where_providers_disagree(change, verdict, tmp_path):
    assert diff(tmp_path, *CHANGES[change])["verdict"] == verdict


def test_a_silent_provider_falls_back_and_says_so(tmp_path):
    [result] = diff(tmp_path, *CHANGES["required query added"], "--policy", "railway")["changes"]
    assert result["reason"] == "Breaking under the default policy, since railway has no rule for this change."


def test_the_worst_use_of_a_shared_schema_decides(tmp_path):
    def failing(schema):
        error = content({"$ref": "#/components/schemas/Error"})
        paths = {f"/v1/{status}": {"get": {"responses": {status: error}}} for status in (400, 404)}
        return NOTHING | {"paths": paths, "components": {"schemas": {"Error": schema}}}

    [result] = diff(tmp_path, failing(REQUIRED), failing(EMPTY), "--policy", "netilion")["changes"]
    assert (result["verdict"], result["operations"]) == ("breaking", ["GET /v1/404"])
