import pytest
from pinproof import Result


# To check a deployment, replace "--mock" with "--url" and the deployment's address, or set PINPROOF_URL.
@pytest.mark.pinproof_check("railway", "--mock")
def test_conformance(pinproof_result: Result):
    pinproof_result.verify()
