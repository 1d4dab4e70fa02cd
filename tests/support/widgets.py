"""A small versioned API and its contract, both written by hand."""

from support.check import write
from support.stub import Reply

CONTRACT = """
pinproof: 1
versions: {scheme: major, supported: [1, 2]}
select: [{header: Api-Version}, {default: floor}]
echo: {header: Api-Version}
refuse: {malformed: {status: 400}, unsupported: {status: 400}}
resources:
  widget:
    path: /widgets
    list: /items
    operations: [list, read, create, delete]
    examples: {1: {name: probe}, 2: {title: probe}}
changes:
  2: [{resource: widget, rename: /name, to: title}]
"""


def contract(folder, more=""):
    return write(folder / "api.yaml", CONTRACT + more)


class Widgets:
    """Keeps that contract. `records` maps ids to titles."""

    def __init__(self, records=None):
        self.records = {"w-71": "Bolt"} if records is None else records
        self.created = 0

    def __call__(self, request):
        version = ",".join(request.headers.get_all("Api-Version", ["1"]))
        if version not in ("1", "2"):
            return Reply(400, {"error": "no such version"})
        status, body = self.act(request, "name" if version == "1" else "title")
        return Reply(status, body, {"Api-Version": version, "Vary": "Api-Version"})

    def act(self, request, field):
        match request.method, request.path.split("/")[1:]:
            case "GET", ["widgets"]:
                return 200, {"items": [{"id": key, field: title} for key, title in list(self.records.items())]}
            case "GET", ["widgets", key] if key in self.records:
                return 200, {"id": key, field: self.records[key]}
            case "POST", ["widgets"] if not request.body.startswith(b"{"):
                return 400, {"error": "not a JSON object"}
            case "POST", ["widgets"]:
                self.created += 1
                self.records[key := f"new-{self.created}"] = request.json[field]
                return 201, {"id": key, field: self.records[key]}
            case "DELETE", ["widgets", key] if key in self.records:
                del self.records[key]
                return 204, b""
        return 404, {"error": "not found"}
