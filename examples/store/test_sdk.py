"""The tests of sdk.py. Run them under `pinproof mock`, which sets the two variables."""

# The example needs only the standard library, so it uses unittest.
# ruff: noqa: PT009, PT027

import json
import os
import unittest
from urllib.request import Request, urlopen

from sdk import Store, StoreError

store = Store(os.environ["PINPROOF_URL"], os.environ["PINPROOF_KEY_DEFAULT"])


def control(method: str, path: str, body: object) -> None:
    """Sends a request to the mock's control API."""
    request = Request(f"{store.url}/_pinproof/{path}", json.dumps(body).encode(), method=method)
    urlopen(request, timeout=10).close()


class StoreTest(unittest.TestCase):
    def test_reads_products_at_version_1(self) -> None:
        self.assertEqual(store.product_names(), ["Kettle", "Teapot"])

    def test_offers_end_at_their_sunset(self) -> None:
        control("PUT", "clock", {"now": "2029-12-31"})
        self.assertEqual(store.offer_codes(), ["SPRING"])
        control("POST", "clock/advance", {"days": 1})
        self.assertRaisesRegex(StoreError, "410", store.offer_codes)

    def test_reports_an_outage(self) -> None:
        control("POST", "stubs", {"match": {"path": "/products"}, "times": 1, "status": 503})
        self.assertRaisesRegex(StoreError, "503", store.product_names)


if __name__ == "__main__":
    unittest.main()
