"""Small OpenAPI descriptions, and `pinproof diff` on pairs of them."""

import json

from support import pinproof

STRING = {"type": "string"}
INTEGER = {"type": "integer"}


def content(schema, media_type="application/json"):
    return {"content": {media_type: {"schema": schema}}}


def thing(*required, **properties):
    return {"type": "object", "properties": properties, "required": list(required)}


def api(version="1.0.0", path="/v1/things", **operation):
    """A description of one POST, whose keys are given."""
    return {"openapi": "3.0.3", "info": {"version": version}, "paths": {path: {"post": operation}}}


def sends(schema, **more):
    return api(requestBody=content(schema), **more)


def answers(schema, status=200, **more):
    return api(responses={status: content(schema)}, **more)


def takes(where, name="a", schema=STRING, required=False):
    return api(parameters=[{"name": name, "in": where, "schema": schema, "required": required}])


def run_diff(folder, old, new, *flags):
    (folder / "old.json").write_text(json.dumps(old, indent=2))
    (folder / "new.json").write_text(json.dumps(new, indent=2))
    return pinproof("diff", "old.json", "new.json", *flags, cwd=folder)


def diff(folder, old, new, *flags):
    """The JSON report, with the exit status under `exit`, and the results split into `changes` and `bump`."""
    run = run_diff(folder, old, new, "--report", "json=-", *flags)
    assert run.returncode in (0, 1), run.stderr
    report = json.loads(run.stdout)
    return report | {"exit": run.returncode, "changes": report["results"][:-1], "bump": report["results"][-1]}
