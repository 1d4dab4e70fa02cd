"""Contracts and descriptions of any size. They are JSON, which pinproof reads wherever it reads YAML."""

from typing import Any

Document = dict[str, Any]


def contract(resources: int = 5, versions: int = 3, renames: int = 2, records: int = 3) -> Document:
    """Each resource has two routes. The versions from 2 on each rename a field, and the resources take turns."""
    titles = ["title"] * resources
    changes = {}
    for version in range(2, 2 + renames):
        owner = version % resources
        changes[str(version)] = [{"resource": f"thing{owner}", "rename": f"/{titles[owner]}", "to": f"title{version}"}]
        titles[owner] = f"title{version}"
    return {
        "pinproof": 1,
        "versions": {"scheme": "major", "supported": {"from": 1, "to": versions}},
        "select": [{"header": "Api-Version"}, {"default": "floor"}],
        "echo": {"header": "Api-Version"},
        "paging": {"style": "page", "size": 20},
        "resources": {
            f"thing{owner}": {
                "path": f"/things{owner}",
                "operations": ["list", "read"],
                "records": [{"id": f"t{owner}-{n}", title: f"Thing {n}", "weight": n} for n in range(records)],
            }
            for owner, title in enumerate(titles)
        },
        "changes": changes,
    }


def large_api() -> Document:
    """100 resources at 5 versions, with a bearer key and no paging. Each version from 2 on renames five fields."""
    api = contract(resources=100, versions=5, renames=0)
    del api["paging"]
    changes = {
        str(version): [{"resource": f"thing{version * 5 + n}", "rename": "/name", "to": "title"} for n in range(5)]
        for version in range(2, 6)
    }
    return api | {"auth": "bearer", "changes": changes}


def description(resources: int, version: int) -> Document:
    """Each resource has three operations and a schema of 20 fields. Version 2 drops a field of every tenth."""

    def body(schema: Document) -> Document:
        return {"description": "A body", "content": {"application/json": {"schema": schema}}}

    schemas: Document = {"Owner": {"type": "object", "properties": {"id": {"type": "string"}}}}
    paths: Document = {}
    for number in range(resources):
        name = f"Thing{number}"
        count = 17 if version == 2 and number % 10 == 0 else 18
        fields = {f"field{n}": {"type": "string", "maxLength": 100, "description": f"Field {n}."} for n in range(count)}
        properties = {"id": {"type": "string"}, "owner": {"$ref": "#/components/schemas/Owner"}, **fields}
        schemas[name] = {"type": "object", "required": ["id"], "properties": properties}
        thing = {"$ref": f"#/components/schemas/{name}"}
        paths[f"/things{number}"] = {
            "get": {"responses": {"200": body({"type": "array", "items": thing})}},
            "post": {"requestBody": body(thing), "responses": {"201": body(thing)}},
        }
        paths[f"/things{number}/{{id}}"] = {
            "parameters": [{"name": "id", "in": "path", "required": True, "schema": {"type": "string"}}],
            "get": {"responses": {"200": body(thing)}},
        }
    info = {"title": "Things", "version": str(version)}
    return {"openapi": "3.0.3", "info": info, "paths": paths, "components": {"schemas": schemas}}
