"""`pinproof diff` judges what an edit does to the messages, not how large the edit looks."""

import pytest
from support.descriptions import INTEGER, STRING, answers, api, content, diff, sends, takes, thing

URLENCODED = "application/x-www-form-urlencoded"
MULTIPART = "multipart/form-data"
NUMBERS = {"type": "array", "items": INTEGER}


def named(name):
    return {"$ref": f"#/components/schemas/{name}"}


def with_schemas(document, **schemas):
    return document | {"components": {"schemas": schemas}}


def at(version, document):
    return document | {"openapi": version}


def swagger(**operation):
    return {"swagger": "2.0", "info": {"version": "1.0.0"}, "paths": {"/v1/things": {"post": operation}}}


def found(folder, old, new):
    """The changes that are not compatible."""
    return [
        f"{change['verdict']} {change['scenario']}: {change['evidence'][0]['differences'][0]}"
        for change in diff(folder, old, new)["changes"]
        if change["verdict"] != "compatible"
    ]


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("v3.9", "v3.10", "review url/minor-version-changed"),
        ("v3", "v3.1", "review url/minor-version-changed"),
        ("2.0", "2.1", "review url/minor-version-changed"),
        ("v3.10", "v3.9", "breaking url/version-changed"),
        ("v3.9", "v4.0", "breaking url/version-changed"),
        ("v1beta1", "v1beta2", "breaking url/version-changed"),
    ],
)
def test_only_a_later_minor_in_the_url_is_no_break(old, new, verdict, tmp_path):
    pair = api(path=f"/api/{old}/jobs"), api(path=f"/api/{new}/jobs")
    assert found(tmp_path, *pair) == [f"{verdict}: {old} has become {new} in the URL"]


def test_a_new_minor_in_the_url_excuses_no_break(tmp_path):
    pair = answers(thing(a=STRING), path="/v1.1/jobs"), answers(thing(), path="/v1.2/jobs")
    assert diff(tmp_path, *pair, "--policy", "ibm-cloud")["exit"] == 1


def form(encoding, media_type=URLENCODED, version="3.1.0"):
    body = {"schema": thing(ids=NUMBERS, note=STRING, scan=STRING | {"format": "binary"}), "encoding": encoding}
    return at(version, api(requestBody={"content": {media_type: body}}))


def swagger_form(**more):
    return swagger(parameters=[{"name": "ids", "in": "formData"} | NUMBERS | more])


def scan(types):
    return form({"scan": {"contentType": types}}, MULTIPART)


def xml(**properties):
    return api(requestBody=content(thing(**properties), "application/xml"))


def payment(name, **discriminator):
    choice = {"oneOf": [named(name), named("Cash")], "discriminator": {"propertyName": "by"} | discriminator}
    return with_schemas(sends(choice), Cash=thing("by", by=STRING), **{name: thing("by", "pan", by=STRING, pan=STRING)})


STYLE = "breaking request/style-changed: "
SERIALIZATION = [
    (form({}), form({"ids": {"explode": False}}), [STYLE + "body.ids was exploded form, is now form"]),
    (form({}), form({"ids": {"style": "spaceDelimited", "explode": True}, "note": {"explode": False}}), []),
    (form({}, "application/json"), form({"ids": {"explode": False}}, "application/json"), []),
    (form({}, MULTIPART, "3.0.3"), form({"ids": {"explode": False}}, MULTIPART, "3.0.3"), []),
    (swagger_form(), swagger_form(collectionFormat="ssv"), [STYLE + "body.ids was form, is now spaceDelimited"]),
    (scan("image/*"), scan("image/png"), [STYLE + "body.scan was image/*, is now image/png"]),
    (scan("image/png"), scan("image/gif, image/png"), []),
    (
        form({}, MULTIPART),
        form({"note": {"contentType": "application/json"}}, MULTIPART),
        [STYLE + "body.note was text/plain, is now application/json"],
    ),
    (
        xml(id=STRING),
        xml(id=STRING | {"xml": {"attribute": True}}),
        [STYLE + "body.id was the element id, is now the attribute id"],
    ),
    (
        xml(n=NUMBERS),
        xml(n=NUMBERS | {"xml": {"wrapped": True}}),
        [STYLE + "body.n was the element n, is now the element n around the element n"],
    ),
    (xml(id=STRING), xml(id=STRING | {"xml": {"name": "id"}}), []),
    (sends(thing(id=STRING)), sends(thing(id=STRING | {"xml": {"name": "key"}})), []),
    (
        payment("Card"),
        payment("Credit"),
        ["review request/discriminator-changed: body selects Credit by by = Credit, not Card"],
    ),
    (payment("Card", mapping={"c": "Card"}), payment("Credit", mapping={"c": "#/components/schemas/Credit"}), []),
]


@pytest.mark.parametrize(("old", "new", "expected"), SERIALIZATION)
def test_how_a_body_is_serialized_is_compared(old, new, expected, tmp_path):
    assert found(tmp_path, old, new) == expected


def path_item(**item):
    return at("3.2.0", api()) | {"paths": {"/files": item}}


def stream(schema, key="itemSchema"):
    return path_item(get={"responses": {"200": {"content": {"application/json-seq": {key: schema}}}}})


def whole_query(name, schema):
    return path_item(get={"parameters": [{"name": name, "in": "querystring"} | content(schema, URLENCODED)]})


OPENAPI_3_2 = [
    (path_item(additionalOperations={"PURGE": {}}), path_item(), ["breaking operation/removed: PURGE /files is gone"]),
    (stream(INTEGER), stream(STRING), ["breaking response/type-changed: body[] was integer, is now string"]),
    (stream(NUMBERS, "schema"), stream(INTEGER), []),
    (whole_query("a", thing(n=INTEGER)), whole_query("b", thing(n=INTEGER)), []),
    (
        whole_query("a", thing(n=INTEGER)),
        whole_query("a", thing("n", n=INTEGER)),
        ["breaking request/property-made-required: querystring.a.n is now required"],
    ),
    (
        payment("Card", defaultMapping="Card"),
        payment("Card"),
        ["review request/discriminator-changed: body has the discriminator by, not by with the default Card"],
    ),
]


@pytest.mark.parametrize(("old", "new", "expected"), OPENAPI_3_2)
def test_the_fields_of_openapi_3_2_are_compared(old, new, expected, tmp_path):
    assert found(tmp_path, old, new) == expected


def size(version, **siblings):
    return at(version, with_schemas(sends(thing(size=named("Size") | siblings)), Size=INTEGER))


def in_path(**limits):
    return api(path="/{a}", parameters=[{"name": "a", "in": "path", "schema": STRING | limits}])


def defaulting(value, *required):
    return sends(thing(*required, n=INTEGER | {"default": value}))


NO_EFFECT = [
    (api(), takes("header", "authorization", required=True), []),
    (
        swagger(),
        swagger(parameters=[{"name": "Authorization", "in": "header", "required": True}]),
        ["breaking request/required-parameter-added: header.Authorization is new"],
    ),
    (api(responses={200: {"headers": {"content-type": {}}}}), api(responses={200: {}}), []),
    (
        api(responses={200: {"headers": {"Accept": {}}}}),
        api(responses={200: {}}),
        ["breaking response/optional-header-removed: header.Accept is gone"],
    ),
    (size("3.0.0"), size("3.0.0", enum=[1], allOf=[STRING]), []),
    (size("3.2.0"), size("3.2.0", maximum=7), ["breaking request/bound-narrowed: body.size has gained maximum 7"]),
    (in_path(), in_path(minLength=1, pattern="^[^/]+$"), []),
    (in_path(minLength=1), in_path(minLength=2), ["breaking request/bound-narrowed: path.a has minLength 2, not 1"]),
    (defaulting(1, "n"), defaulting(2, "n"), []),
    (defaulting(1), defaulting(2), ["breaking request/default-changed: body.n defaults to 2, not 1"]),
    (answers(STRING, 204), api(responses={204: {}}), []),
]


@pytest.mark.parametrize(("old", "new", "expected"), NO_EFFECT)
def test_an_edit_counts_only_if_it_has_an_effect(old, new, expected, tmp_path):
    assert found(tmp_path, old, new) == expected


def shipment(*modes, **more):
    return thing("mode", mode={"enum": list(modes)}, **more)


def either(*variants):
    return {"oneOf": list(variants)}


def list_of(item):
    return {"type": "array", "items": item}


REGROUPED = [
    (sends(shipment("air", "sea", "rail")), sends(either(shipment("air"), shipment("sea", "rail")))),
    (sends(shipment("air", "sea", port=STRING)), sends(either(shipment("air"), shipment("sea", port=STRING)))),
    (sends(either(shipment("air"), shipment("sea"))), sends(shipment("air", "sea"))),
    (
        sends(either(shipment("air", "sea"), shipment("rail"))),
        sends(either(shipment("air"), shipment("sea", "rail"))),
    ),
    (sends(either(list_of(STRING), list_of(INTEGER))), sends(list_of(either(STRING, INTEGER)))),
    (answers(either(shipment("air"), shipment("sea"))), answers(shipment("air", "sea"))),
    (answers(shipment("air", "sea")), answers(either(shipment("air"), shipment("sea")))),
]


@pytest.mark.parametrize(("old", "new"), REGROUPED)
def test_regrouped_variants_need_only_a_review(old, new, tmp_path):
    [line] = found(tmp_path, old, new)
    assert line.startswith("review ")
    assert line.endswith("/variants-regrouped: body has its values divided among other variants")


LOSSY = [
    (sends(shipment("air", "sea", "rail")), sends(either(shipment("air"), shipment("sea")))),
    (sends(shipment("air", "sea", port=STRING)), sends(either(shipment("air"), shipment("sea")))),
    (sends(shipment("air", "sea")), sends(either(shipment("air", "sea"), shipment("sea", "rail")))),
    (sends(shipment("air", "sea")), sends(either(shipment("air"), shipment("sea") | {"required": ["mode", "port"]}))),
    (sends(either(list_of(STRING), list_of(INTEGER))), sends(list_of(STRING))),
    (answers(either(shipment("air", fee=INTEGER), shipment("sea"))), answers(shipment("air", "sea"))),
    (answers(shipment("air", "sea")), answers(either(shipment("air"), thing(ship=STRING)))),
]


@pytest.mark.parametrize(("old", "new"), LOSSY)
def test_a_regrouping_that_loses_something_is_a_break(old, new, tmp_path):
    assert diff(tmp_path, old, new)["verdict"] == "breaking"


LOST = {"$ref": "#/lost"}


def test_the_rest_is_compared_around_a_reference_without_a_target(tmp_path):
    old, new = (answers(thing(a=LOST, b=b), parameters=[{"$ref": "gone.yaml"}]) for b in (STRING, INTEGER))
    assert found(tmp_path, old, new) == ["breaking response/type-changed: body.b was string, is now integer"]
    assert diff(tmp_path, old, new)["notes"][:2] == [
        "old.json:17:31: the reference '#/lost' leads nowhere, so its target was not compared",
        "old.json:31:21: the reference 'gone.yaml' leads nowhere, so its target was not compared",
    ]


@pytest.mark.parametrize(
    ("whole", "damaged"),
    [
        (answers(STRING), answers(LOST)),
        (answers(STRING), api(responses={200: LOST})),
        (sends(STRING), api(requestBody=LOST)),
        (takes("query", required=True), api(parameters=[LOST])),
    ],
)
def test_a_reference_without_a_target_in_one_document_needs_review(whole, damaged, tmp_path):
    for pair in [(whole, damaged), (damaged, whole)]:
        [change] = diff(tmp_path, *pair)["changes"]
        assert (change["verdict"], change["scenario"].split("/")[1]) == ("review", "remote-schema-changed")
