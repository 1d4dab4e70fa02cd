"""Registers a plan with payments-py at the version given, reads it back, and prints it or the SDK's error."""

import json
import os
import sys

import only_the_mock  # noqa: F401


def main(api_version=None):
    # The SDK reads this as it is imported, and ignores it if the key's prefix names a real environment.
    os.environ["NVM_BACKEND_URL"] = os.environ["PINPROOF_URL"]
    from payments_py import PaymentOptions, Payments, PaymentsError, PlanMetadata
    from payments_py.plans import get_fixed_credits_config, get_free_price_config

    options = PaymentOptions(nvm_api_key=os.environ["PINPROOF_KEY_DEFAULT"], api_version=api_version)
    payments = Payments.get_instance(options)
    assert payments.environment.backend == os.environ["PINPROOF_URL"]

    credits = get_fixed_credits_config(250)
    credits.onchain_mirror = True
    try:
        created = payments.plans.register_plan(PlanMetadata(name="From the SDK"), get_free_price_config(), credits)
        return payments.plans.get_plan(created["planId"])
    except PaymentsError as error:
        return {"error": str(error)}


print(json.dumps(main(*sys.argv[1:])))
