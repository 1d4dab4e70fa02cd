"""A small SDK for the store, pinned to version 1. It stands for the client that you test."""

import json
from dataclasses import dataclass
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen


class StoreError(Exception):
    def __init__(self, status: int) -> None:
        super().__init__(f"the store answered {status}")


@dataclass
class Store:
    url: str
    api_key: str

    def product_names(self) -> list[str]:
        return [product["name"] for product in self._get("/products")]

    def offer_codes(self) -> list[str]:
        return list(self._get("/offers")["codes"])

    def _get(self, path: str) -> Any:
        headers = {"Authorization": f"Bearer {self.api_key}", "Api-Version": "1"}
        try:
            with urlopen(Request(self.url + path, headers=headers), timeout=10) as response:
                return json.load(response)
        except HTTPError as error:
            error.close()
            raise StoreError(error.code) from error
