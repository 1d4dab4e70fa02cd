"""A small sample of each kind of file that pinproof reads, and a command whose result depends on all of it."""

import json
from dataclasses import dataclass

import yaml

CONTRACT_TEXT = """\
pinproof: 1
title: "Café"
versions:
  scheme: major.minor
  supported: ["1.1", "1.10"]
select: [{header: Api-Version}, {default: floor}]
echo: {header: Api-Version}
resources:
  widget: {path: /widgets, records: [{id: w1, title: Bolt}]}
changes:
  "1.10": [{resource: widget, rename: /name, to: title}]
deprecations:
  - {route: GET /drafts, announced: "2020-04-03", sunset: "2020-12-01", successor: /widgets}
"""

SCENARIO_TEXT = """\
id: mine/titles
requirement: "The café has had titles since 1.10."
steps:
  - send: {route: GET /widgets, version: "1.10"}
    expect:
      served: "1.10"
      json: {/0/title: "2020-04-03"}
"""

BASELINE_TEXT = """\
pinproof_baseline: 1
known:
  - id: "deprecation/*"
    reason: "1.10"
  - {id: "shapes/*", reason: "The café's gateway answers first."}
"""

SNAPSHOT_TEXT = """\
{
  "pinproof_snapshot": 1,
  "floor": "1.1",
  "current": "1.10",
  "answers": {
    "GET /widgets": [
      {
        "versions": ["1.10"],
        "status": 200,
        "content_type": "application/json",
        "deprecated": true,
        "sunset": "2090-04-03",
        "fields": {"": "array", "/*": "object", "/*/title": "string", "/*/café": "string"}
      }
    ]
  }
}
"""

DESCRIPTION_TEXT = """\
openapi: 3.0.3
info: {title: Widgets, version: "1.10"}
paths:
  /widgets:
    get:
      deprecated: true
      x-sunset: "2090-04-03"
      responses:
        "200":
          description: Widgets
          content:
            application/json:
              schema: {type: object, required: [café], properties: {café: {type: string}}}
"""

RELEASED = DESCRIPTION_TEXT.replace('"1.10"', '"1.1"').replace("café", "name").replace("2090", "2091")


@dataclass
class Kind:
    name: str
    text: str
    command: str
    """In it FILE is the file. It runs in a folder that `furnish` has prepared."""
    suffix: str = ".yaml"

    def arguments(self, file):
        return [str(file) if word == "FILE" else word for word in self.command.split()]

    @property
    def data(self):
        return yaml.safe_load(self.text)

    @property
    def as_json(self):
        return json.dumps(self.data)

    def __str__(self):
        return self.name


KINDS = [
    Kind(
        "contract",
        CONTRACT_TEXT,
        "check FILE --mock --fault not-found-after-sunset --only shapes/route-* --only deprecation/gone-*",
    ),
    Kind("scenario", SCENARIO_TEXT, "check api.yaml --mock --scenarios FILE --only mine"),
    Kind(
        "baseline",
        BASELINE_TEXT,
        "check api.yaml --mock --fault not-found-after-sunset --baseline FILE --only deprecation/gone-after-sunset",
    ),
    Kind("snapshot", SNAPSHOT_TEXT, "check api.yaml --mock --against FILE --only drift", ".json"),
    Kind("description", DESCRIPTION_TEXT, "diff released.yaml FILE"),
]
CONTRACT, SCENARIO, BASELINE, SNAPSHOT, DESCRIPTION = KINDS


def furnish(folder):
    (folder / "api.yaml").write_text(CONTRACT_TEXT, encoding="utf-8")
    (folder / "released.yaml").write_text(RELEASED, encoding="utf-8")
    return folder
