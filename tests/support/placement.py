"""A real OpenStack Placement with data that the mock's records do not share."""

import uuid
from contextlib import contextmanager

from support.mock import request
from support.servers import SERVERS, SYSTEM_PYTHON, running


def call(url, method, path, body=None):
    headers = {"X-Auth-Token": "admin", "OpenStack-API-Version": "placement 1.38"}
    response = request(url, method, path, headers, body)
    assert response.status < 300, response.body
    return response


def add_provider(url, name, **inventories):
    provider = call(url, "POST", "/resource_providers", {"name": name}).json["uuid"]
    totals = {resource: {"total": total} for resource, total in inventories.items()}
    call(
        url,
        "PUT",
        f"/resource_providers/{provider}/inventories",
        {"resource_provider_generation": 0, "inventories": totals},
    )
    return provider


def allocate(url, provider, project, kind, **resources):
    owner = {"project_id": project, "user_id": "someone", "consumer_generation": None, "consumer_type": kind}
    call(url, "PUT", f"/allocations/{uuid.uuid4()}", owner | {"allocations": {provider: {"resources": resources}}})


def empty_placement():
    return running(SYSTEM_PYTHON, SERVERS / "openstack_placement.py")


@contextmanager
def running_placement():
    with empty_placement() as url:
        add_provider(url, "idle-storage", DISK_GB=500)
        allocate(url, add_provider(url, "rack-7", VCPU=16, MEMORY_MB=8192), "research", "INSTANCE", VCPU=4)
        yield url
