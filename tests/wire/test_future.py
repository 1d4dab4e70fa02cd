from dataclasses import dataclass, fields
from enum import Enum

import pytest


class Approval(Enum):
    PENDING = "pending"
    APPROVED = "approved"


@dataclass
class Content:
    id: str
    text: str
    approvalStatus: str
    published: bool


def read_strictly(item):
    return Approval(Content(**item).approvalStatus)


def read_tolerantly(item):
    content = Content(**{field.name: item[field.name] for field in fields(Content)})
    return next((known for known in Approval if known.value == content.approvalStatus), None)


def test_a_strict_deserializer_fails_in_the_future_and_a_tolerant_one_passes(serve):
    today, future = (
        mock.get("/v1/content", mock.bearer()).json["items"] for mock in (serve("layers"), serve("layers", "--future"))
    )
    known = [Approval.PENDING, Approval.APPROVED, Approval.PENDING]
    assert [read_strictly(item) for item in today] == known
    with pytest.raises(TypeError, match="unexpected keyword argument 'unforeseen'"):
        read_strictly(future[0])
    assert [read_tolerantly(item) for item in future] == [*known, None]


def test_new_fields_reach_envelopes_nested_and_new_records(serve):
    mock = serve("layers", "--future")
    drafts = mock.get("/v2/drafts", mock.bearer()).json
    created = mock.request("POST", "/v1/content", mock.bearer(), {"text": "New"}).json
    assert all("unforeseen" in part for part in (drafts, drafts["items"][0], drafts["items"][0]["content"], created))


def test_undocumented_fields_go(serve):
    today, future = (
        mock.get("/v1/whoami", mock.bearer()).json for mock in (serve("layers"), serve("layers", "--future"))
    )
    assert (today.keys() - future.keys(), future.keys() - today.keys()) == ({"shard"}, {"unforeseen"})


def test_only_codes_that_are_not_promised_are_new(serve):
    mock = serve("layers", "--future", "--now", "2026-08-01")
    assert mock.get("/v1/nope", mock.bearer()).json["error"]["code"] == "UNFORESEEN"
    assert mock.get("/v1/whoami").json["error"]["code"] == "UNAUTHENTICATED"
    assert (
        mock.request("POST", "/v1/content/cnt_01/publish", mock.bearer()).json["error"]["code"] == "APPROVAL_REQUIRED"
    )
    assert list(mock.get("/v1/drafts", mock.bearer()).json["error"]["details"]) == ["successor", "unforeseen"]


def test_nothing_happens_that_the_provider_calls_breaking(serve):
    mock = serve("ibm-cloud", "--future")
    keys = mock.get("/v1/keys?version=2021-06-01", mock.bearer()).json["keys"]
    assert [(key["type"], "unforeseen" in key) for key in keys] == [("rsa", True), ("ed25519", True), ("rsa", True)]
    assert mock.get("/v1/keys", mock.bearer()).json["errors"][0]["code"] == "missing_version"


def test_a_map_gets_no_new_key_and_a_referenced_schema_is_followed(serve):
    mock = serve(
        """
versions: {scheme: major, supported: [1]}
select: [{default: floor}]
x-colour: {enum: [red, green]}
routes:
  GET /a:
    schema: {properties: {counts: {additionalProperties: {type: integer}}, colour: {$ref: "#/x-colour"}}}
    body: {counts: {x: 1}, colour: red}
""",
        "--future",
    )
    body = mock.get("/a").json
    assert (body["counts"], body["colour"]) == ({"x": 1}, "unforeseen")
