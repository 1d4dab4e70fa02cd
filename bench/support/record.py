"""The request that every server is asked: one record, at a version that the mock must reshape it for."""

import json
import sys

from support.servers import Request, pinproof_mock, running

SECRET = "a-key-for-the-benchmark-0123456789"
REQUEST = Request(
    "/api/v1/x402/permissions/0x9f2c41d7", {"Authorization": f"Bearer {SECRET}", "Nevermined-Version": "1.0"}
)
MOCK = pinproof_mock("nevermined", "--key", f"default={SECRET}")


def body_from_the_mock() -> str:
    with running(MOCK, REQUEST) as mock:
        if "orderLimit" not in json.loads(mock.first_body):
            sys.exit(f"the mock did not give the shape of 1.0: {mock.first_body}")
        return mock.first_body
