import http.client

import pytest

from calcsheet.errors import PublishError
from calcsheet.notation.sheet import Paragraph, Run
from calcsheet.publish.html import html_page
from calcsheet.publish.preview import Preview


@pytest.fixture
def preview():
    with Preview(0) as server:
        server.show("<p>the sheet</p>")
        yield server


def fetch(preview, path="/", method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", preview.port, timeout=20)
    try:
        connection.request(method, path, headers=headers)
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def test_it_listens_on_the_loopback_address_only(preview):
    assert preview.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("path", ["/manual.toml", "/../pyproject.toml", "/%2e%2e/", "/figures/", "/?x"])
def test_nothing_but_the_preview_is_served(preview, path):
    assert fetch(preview, path)[0] == 404


def test_nothing_can_be_sent_to_it(preview):
    assert fetch(preview, method="POST")[0] == 501


@pytest.mark.parametrize(
    ("host", "served"),
    [
        ("127.0.0.1:8000", True),
        ("localhost:9", True),
        ("example.test", False),
        ("127.0.0.1.example.test:8000", False),
        ("localhost:80@example.test", False),
        ("", False),
    ],
)
def test_only_this_computers_names_are_answered(preview, host, served):
    status, page = fetch(preview, Host=host)
    assert (status, "the sheet" in page) == ((200, True) if served else (403, False))


def test_a_busy_port_gets_a_hint(preview):
    with pytest.raises(PublishError, match="--port"):
        Preview(preview.port)


def test_an_open_page_follows_edits_and_errors(preview, browser, holding):
    def showing(words):
        return html_page(holding(Paragraph((Run(words),))), "m")

    page = browser.new_page()
    preview.show(None, ["nothing builds yet"])
    page.goto(preview.url)
    page.get_by_text("nothing builds yet").wait_for()
    preview.show(showing("first draft"))
    page.get_by_text("first draft").wait_for()
    preview.show(None, ["beam.py:3: <b>units</b>"])
    page.get_by_text("beam.py:3: <b>units</b>").wait_for()
    assert page.get_by_text("first draft").is_visible()
    preview.show(showing("second draft"))
    page.get_by_text("second draft").wait_for()
    assert page.locator(".error").count() == 0
    page.close()
