import pytest
from pinproof import Result


# For a deployment, give "--url" and its address in place of "--mock", or set PINPROOF_URL.
@pytest.mark.pinproof_check("railway", "--mock")
def test_conformance(pinproof_result: Result):
    pinproof_result.verify()
