"""A Cadwyn app with three dated versions. Cadwyn does the routing, the echo and the migrations."""

import socket
import sys

import uvicorn
from cadwyn import (
    Cadwyn,
    Version,
    VersionBundle,
    VersionChange,
    VersionedAPIRouter,
    convert_response_to_previous_version_for,
    endpoint,
    schema,
)
from fastapi import HTTPException
from pydantic import BaseModel


class Widget(BaseModel):
    id: int
    title: str
    stock: int


WIDGETS = [Widget(id=1, title="hinge", stock=12), Widget(id=2, title="latch", stock=0)]
router = VersionedAPIRouter()


@router.get("/widgets", response_model=list[Widget])
def list_widgets():
    return WIDGETS


@router.get("/widgets/{widget_id}", response_model=Widget)
def read_widget(widget_id: int):
    for widget in WIDGETS:
        if widget.id == widget_id:
            return widget
    raise HTTPException(404)


@router.get("/stock")
def total_stock():
    return {"total": sum(widget.stock for widget in WIDGETS)}


class NameBecomesTitle(VersionChange):
    description = "A widget's name is called its title."
    instructions_to_migrate_to_previous_version = (schema(Widget).field("title").had(name="name"),)

    @convert_response_to_previous_version_for("/widgets", ["GET"])
    def rename_in_list(response):
        for widget in response.body:
            widget["name"] = widget.pop("title")

    @convert_response_to_previous_version_for(Widget)
    def rename(response):
        response.body["name"] = response.body.pop("title")


class StockIsShown(VersionChange):
    description = "Widgets have a stock, and a route sums it."
    instructions_to_migrate_to_previous_version = (
        schema(Widget).field("stock").didnt_exist,
        endpoint("/stock", ["GET"]).didnt_exist,
    )


versions = VersionBundle(
    Version("2025-03-01", StockIsShown), Version("2024-06-01", NameBecomesTitle), Version("2024-01-01")
)
app = Cadwyn(versions=versions, changelog_url=None)
app.generate_and_include_versioned_routers(router)
app.get("/health")(lambda: {"status": "up"})

uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([socket.socket(fileno=int(sys.argv[1]))])
