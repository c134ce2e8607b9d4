"""The server as a process."""

import sys

import pytest

from rxlisp.cli import main
from tests.support.editor import PATIENCE, SLOW, Client, covered, edited, without_cursor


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


def test_a_refusal_is_the_answer_to_its_request(client, folder):
    client.open(folder.uri(), "digit")
    params = {"textDocument": {"uri": folder.uri()}, "position": {"line": 9, "character": 9}, "newName": "x"}
    assert client.request("textDocument/rename", params)["error"]["message"] == "'digit' is a built-in form"


@pytest.mark.parametrize(
    "text",
    [
        "(" * 20_000,
        "'" * 20_000,
        "\0\ud800",
        '(import "\\x00")',
        '(import ".")',
        "(= " + "9" * 5000 + " any)",
    ],
    ids=["lists", "quotes", "no text", "no path", "folder", "number"],
)
def test_a_senseless_text_gets_an_error(client, folder, text):
    client.open(folder.uri(), text)
    assert {each["code"] for each in client.diagnostics(folder.uri())} == {"error"}
    client.close(folder.uri())
    assert client.diagnostics(folder.uri()) == []


def test_a_buffer_need_not_be_a_file(client):
    client.open("untitled:Untitled-1", "(import std) (seq integer digt)")
    assert len(client.diagnostics("untitled:Untitled-1")) == 1


def test_it_goes_on_after_malformed_messages(client, folder):
    for body in (b"{", b"[]", b"null", b"\xff", b'{"jsonrpc": "2.0"}', b"[" * 100_000):
        client.send_bytes(body)
    client.notify("textDocument/didOpen", {"textDocument": 1})
    client.change(folder.uri("never-opened"), "digit", 1)
    assert client.request("no/such/method")["error"]["code"] == -32601
    assert client.request("textDocument/hover", {"position": "here"})["error"]["code"] == -32602
    gone = {"textDocument": {"uri": folder.uri("gone")}}
    assert "cannot read" in client.request("textDocument/documentSymbol", gone)["error"]["message"]
    client.open(folder.uri(), "digt")
    assert len(client.diagnostics(folder.uri())) == 1


@pytest.mark.long
def test_a_job_that_runs_on_is_ended_and_the_next_is_done(folder):
    impatient = (
        "from rxlisp.lsp import limits, server; limits.JOB_SECONDS = 2; limits.PATIENCE_SECONDS = 0;"
        "server.serve()"
    )
    tests = "".join(f'(test main (rejects "{"a" * size}b"))' for size in range(900, 910))
    with Client(folder.path, command=[sys.executable, "-c", impatient]) as client:
        client.open(folder.uri(), SLOW + tests)
        while "cut-off" not in (codes := [each["code"] for each in client.diagnostics(folder.uri())]):
            pass
        assert "not-linear" in codes
        client.change(folder.uri(), "digt", 1)
        assert [each["code"] for each in client.diagnostics(folder.uri())] == ["error"]


@pytest.mark.long
@pytest.mark.parametrize(("methods", "status"), [(["shutdown", "exit"], 0), (["exit"], 1)])
def test_the_exit_status_is_the_protocols(tmp_path, methods, status):
    with Client(tmp_path) as client:
        for method in methods:
            (client.notify if method == "exit" else client.request)(method)
        assert client.process.wait(PATIENCE) == status


def test_without_pygls_the_command_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "pygls", None)
    assert main(["lsp"]) == 2
    assert "rxlisp[lsp]" in capsys.readouterr().err
