import re

import pytest

ONE_VERSION = """
versions: {scheme: major, supported: [1]}
select: [{default: floor}]
"""
BLOG = f"""{ONE_VERSION}
resources:
  post:
    path: /posts
    operations: [list, read, create, update, replace, delete]
    defaults: {{draft: true, meta: {{by: "{{request_id}}", self: "{{post.id}}"}}}}
    records: [{{id: 1, title: One, meta: {{a: 1, b: 2}}}}, {{id: 2, title: Two}}]
  comment:
    path: /posts/{{post}}/comments
    records: [{{id: c_1, post: 1}}, {{id: c_2, post: 2}}]
routes:
  GET /featured: {{returns: {{/best: post, /all/*/item: post}}}}
  GET /latest: {{returns: post}}
  POST /bundles: {{creates: {{/posts/*: post}}}}
"""


@pytest.fixture
def blog(serve):
    return serve(BLOG)


def ids(response):
    return [record["id"] for record in response.json]


def test_defaults_fill_the_gaps_at_any_depth(blog):
    post = blog.request("POST", "/posts", body={"meta": {"by": "me"}, "note": "{now}"}).json
    assert post == {"id": 3, "meta": {"by": "me", "self": 3}, "note": "{now}", "draft": True}


def test_patch_merges_and_put_replaces_and_neither_changes_the_id(blog):
    patched = blog.request("PATCH", "/posts/1", body={"id": 9, "title": None, "meta": {"b": 3}}).json
    assert patched == {"id": 1, "title": None, "meta": {"a": 1, "b": 3}}
    replaced = blog.request("PUT", "/posts/1", body={"meta": None}).json
    assert replaced == blog.get("/posts/1").json == {"id": 1, "meta": None, "draft": True}


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        (b"", 400, "The body must be JSON, nested at most 128 deep."),
        (b"[" * 200 + b"]" * 200, 400, "The body must be JSON, nested at most 128 deep."),
        ([1], 400, "The body is an array, not an object."),
        ({"id": []}, 400, "/id must be a string or a number."),
        ({"id": 2}, 409, "The post '2' exists already."),
        (dict.fromkeys(map(str, range(5001))), 413, "An object may have 5000 members."),
    ],
    ids=["empty", "deep", "array", "bad id", "taken id", "wide"],
)
def test_a_bad_record_is_refused(blog, body, status, message):
    response = blog.request("POST", "/posts", body=body)
    assert (response.status, response.json["error"]["message"]) == (status, message)
    assert ids(blog.get("/posts")) == [1, 2]


def test_a_request_makes_all_of_its_records_or_none(blog):
    assert blog.request("POST", "/bundles", body={"posts": [{"id": 7}, {"id": 1}]}).status == 409
    assert blog.request("POST", "/bundles", body={"posts": [{"id": 7}, {}]}).status == 201
    assert ids(blog.get("/posts")) == [1, 2, 7, 8]


def test_a_nested_collection_keeps_to_its_parent(blog):
    location = blog.request("POST", "/posts/2/comments", body={}).headers["Location"]
    assert re.fullmatch("/posts/2/comments/c_[0-9a-f]{8}", location)
    assert ids(blog.get("/posts/1/comments")) == ["c_1"]
    assert ids(blog.get("/posts/2/comments")) == ["c_2", blog.get(location).json["id"]]
    for path in ("/posts/9/comments", "/posts/1/comments/c_2", location.replace("/2/", "/1/")):
        assert blog.get(path).status == 404, path


def test_a_route_with_no_body_serves_the_stored_records(blog):
    blog.request("DELETE", "/posts/1")
    post = {"id": 2, "title": "Two"}
    assert blog.get("/featured").json == {"best": post, "all": [{"item": post}]}
    assert blog.get("/latest").json == post
    blog.request("DELETE", "/posts/2")
    assert (blog.get("/featured").json, blog.get("/latest").status) == ({"all": []}, 404)


def numbers(serve, style):
    return serve(f"""{ONE_VERSION}
paging: {{style: {style}, size: 2, next_url: /next, previous_url: /previous}}
resources:
  number: {{path: /n, list: /items, records: [{{id: 1}}, {{id: 2}}, {{id: 3}}, {{id: 4}}, {{id: 5}}]}}
""")


@pytest.mark.parametrize("style", ["page", "offset", "cursor"])
def test_each_style_of_paging_leads_there_and_back(serve, style):
    mock = numbers(serve, style)
    page, seen = mock.get("/n").json, []
    for way in ("next", "next", "previous", "previous"):
        page = mock.get(page[way]).json
        seen.append([item["id"] for item in page["items"]])
    assert (seen, "previous" in page) == ([[3, 4], [5], [3, 4], [1, 2]], False)
    assert [mock.get(f"/n?{query}").status for query in (f"{style}=-1", f"{style}=x", "per_page=0")] == [400] * 3
    far = "c_" * (style == "cursor") + "9" * 18
    assert mock.get(f"/n?{style}={far}&per_page={'9' * 18}").json["items"] == []


def test_a_cursor_keeps_its_place_when_records_go(serve):
    mock = numbers(serve, "cursor")
    following = mock.get("/n").json["next"]
    mock.request("DELETE", "/n/1")
    assert mock.get(following).json["items"] == [{"id": 3}, {"id": 4}]


def test_majors_keep_their_records_apart_under_a_path_selector(serve):
    mock = serve("""
versions: {scheme: major.minor, supported: [1.0, 1.1, 2.0]}
select: [{path: "/v{version}"}]
promises: {separate_majors: true}
resources: {key: {path: /keys, records: [{id: 1}]}}
""")
    mock.request("POST", "/v1.0/keys", body={})
    assert (ids(mock.get("/v1.1/keys")), ids(mock.get("/v2.0/keys"))) == ([1, 3], [2])
    assert mock.get("/v2.0/keys/3").status == 404
