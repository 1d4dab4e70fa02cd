def test_the_example_has_each_header_in_its_rfcs_form(serve):
    mock = serve("http", "--now", "2026-06-01")
    headers = mock.get("/orders").headers
    assert (headers["Deprecation"], headers["Sunset"]) == ("@1775001600", "Tue, 01 Apr 2036 00:00:00 GMT")
    assert ", ".join(headers.get_all("Link")) == (
        '<https://api.example.com/purchases>; rel="successor-version", '
        '<https://docs.example.com/orders>; rel="deprecation"'
    )
    assert mock.get("/carts").status == 410
