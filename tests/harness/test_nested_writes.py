"""A run writes below a parent only if it created the parent."""

import copy

from support.check import check, write
from support.stub import Reply, serving

CONTRACT = """
pinproof: 1
versions: {scheme: major, supported: [1]}
select: [{header: Api-Version}]
resources:
  user: {path: /users, operations: [list, read, OPERATIONS], examples: {1: {name: Ann}}}
  role: {path: "/users/{id}/roles", operations: [list, read, create, delete], examples: {1: {id: admin}}}
"""
CASE = "shapes/writes-at-version/POST-users-id-roles/1"
BEFORE = {"u1": {"name": "Bo", "roles": []}, "u2": {"name": "Cy", "roles": ["admin"]}}


def run(folder, operations, *flags):
    users = copy.deepcopy(BEFORE)

    def answer(request):
        match request.method, request.path.split("/")[1:]:
            case "GET", ["users"]:
                return Reply(200, [{"id": key} for key in users])
            case "POST", ["users"]:
                users["u3"] = request.json | {"roles": []}
                return Reply(201, {"id": "u3"})
            case "GET", ["users", key] if key in users:
                return Reply(200, {"id": key, "name": users[key]["name"]})
            case "DELETE", ["users", key] if key in users:
                del users[key]
                return Reply(204, b"")
            case "GET", ["users", key, "roles"]:
                return Reply(200, [{"id": role} for role in users[key]["roles"]])
            case "POST", ["users", key, "roles"]:
                users[key]["roles"].append(request.json["id"])
                return Reply(201, request.json)
            case "GET", ["users", key, "roles", role] if role in users[key]["roles"]:
                return Reply(200, {"id": role})
            case "DELETE", ["users", key, "roles", role] if role in users[key]["roles"]:
                users[key]["roles"].remove(role)
                return Reply(204, b"")
        return Reply(404, {})

    contract = write(folder / "api.yaml", CONTRACT.replace("OPERATIONS", operations))
    with serving(answer) as target:
        verdict = check(contract, "--url", target.url, "--allow-writes", "--only", CASE, *flags)
    assert users == BEFORE
    writes = [f"{it.method} {it.path.partition('adminpp')[0]}" for it in target.requests if it.method != "GET"]
    return verdict.results[CASE], writes


def test_the_run_creates_the_parent_and_deletes_it_last(tmp_path):
    result, writes = run(tmp_path, "create, delete")
    assert result["status"] == "pass"
    assert writes == ["POST /users", "POST /users/u3/roles", "DELETE /users/u3/roles/", "DELETE /users/u3"]


def test_a_parent_that_cannot_be_created_and_deleted_is_a_skip(tmp_path):
    result, writes = run(tmp_path, "create")
    assert writes == []
    assert result["reason"] == (
        "POST /users/{id}/roles writes below {id}, which this run cannot create and delete itself; "
        "pass --disposable to write below an existing record"
    )


def test_on_a_disposable_target_the_delete_goes_to_the_parent_of_the_create(tmp_path):
    result, writes = run(tmp_path, "create", "--disposable")
    assert (result["status"], writes) == ("pass", ["POST /users/u1/roles", "DELETE /users/u1/roles/"])
