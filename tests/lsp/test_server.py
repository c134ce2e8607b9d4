"""The server as a process."""

import pytest

from tests.support.editor import Client, covered, edited, without_cursor


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    capabilities = {"general": {"positionEncodings": ["utf-8", "utf-16"]}}
    with Client(tmp_path_factory.mktemp("root"), capabilities) as client:
        yield client


def test_diagnostics_follow_the_buffer(client, folder):
    text = '(seq "😀" digt)'
    client.open(folder.uri(), text)
    [error] = client.diagnostics(folder.uri())
    assert client.capabilities["positionEncoding"] == "utf-16"
    assert (covered(text, error["range"]), error["severity"]) == ("digt", 1)
    client.change(folder.uri(), "digit", 1)
    assert client.diagnostics(folder.uri()) == []


def test_a_change_to_an_unsaved_import_is_seen(client, folder):
    client.open(folder.uri("parts"), "(define year (= 4 digit))")
    client.open(folder.uri(), '(import "parts.rx") year')
    assert client.diagnostics(folder.uri()) == []
    client.change(folder.uri("parts"), "(define years (= 4 digit))", 1)
    assert "years" in client.diagnostics(folder.uri())[0]["message"]
    client.close(folder.uri("parts"))
    assert "no such file" in client.diagnostics(folder.uri())[0]["message"]


def test_each_request_is_answered(client, folder):
    text, position = without_cursor("; Four digits.\n(define year   (= 4 digit))\n(seq ye‸ar)\n")
    client.open(folder.uri(), text)

    def ask(method, **more):
        params = {"textDocument": {"uri": folder.uri()}, "position": position, **more}
        return client.request(f"textDocument/{method}", params)["result"]

    assert "Four digits." in ask("hover")["contents"]["value"]
    assert "year" in [item["label"] for item in ask("completion")]
    assert ask("definition")[0]["range"]["start"] == {"line": 1, "character": 8}
    assert covered(text, ask("prepareRename")) == "year"
    assert edited(text, ask("rename", newName="y")["changes"][folder.uri()]) == text.replace("year", "y")
    assert [symbol["name"] for symbol in ask("documentSymbol")] == ["year", "main"]
    options = {"tabSize": 2, "insertSpaces": True}
    assert "(define year (= 4 digit))" in edited(text, ask("formatting", options=options))
