"""Pages through the keys with ibm-vpc at the date given, and prints them or the SDK's error."""

import json
import os
import sys

import only_the_mock  # noqa: F401
from ibm_cloud_sdk_core import ApiException
from ibm_cloud_sdk_core.authenticators import BearerTokenAuthenticator
from ibm_vpc.vpc_v1 import KeysPager, VpcV1

# Unlike the usual authenticator, this one asks no token service.
service = VpcV1(*sys.argv[1:], authenticator=BearerTokenAuthenticator(os.environ["PINPROOF_KEY_DEFAULT"]))
service.set_service_url(os.environ["PINPROOF_URL"] + "/v1")
try:
    print(json.dumps(KeysPager(client=service, limit=2).get_all()))
except ApiException as error:
    code = error.http_response.json()["errors"][0]["code"]
    print(json.dumps({"status": error.status_code, "code": code, "message": error.message}))
