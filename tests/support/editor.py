"""Stand-ins for an editor: texts with a cursor in them, and a client that can also break the protocol."""

import json
import queue
import subprocess
import sys
import threading
from contextlib import suppress

from rxlisp.lsp.project import Project

CURSOR = "‸"
PATIENCE = 60  # seconds
# It takes minutes to fail on some hundred times "a", and then "b".
SLOW = "(seq" + " (capture nil (* any))" * 4 + ' (backref 1) (backref 2) (backref 3) (backref 4) "b" digit)'


def units(text):
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def without_cursor(text):
    """The text, and the protocol's position of the cursor that was in it."""
    before, _, after = text.partition(CURSOR)
    lines = before.split("\n")
    return before + after, {"line": len(lines) - 1, "character": units(lines[-1])}


def _offset(text, position):
    lines = text.split("\n")
    start = lines[position["line"]].encode("utf-16-le", "surrogatepass")[: 2 * position["character"]]
    assert len(start) == 2 * position["character"], f"{position} is past the end of its line"
    above = sum(len(line) + 1 for line in lines[: position["line"]])
    return above + len(start.decode("utf-16-le", "surrogatepass"))


def covered(text, place):
    return text[_offset(text, place["start"]) : _offset(text, place["end"])]


def edited(text, edits):
    for edit in sorted(edits, key=lambda edit: -_offset(text, edit["range"]["start"])):
        start, end = (_offset(text, edit["range"][side]) for side in ("start", "end"))
        text = text[:start] + edit["newText"] + text[end:]
    return text


class Folder:
    """Runs the server's jobs in this process, on `main.rx` and whatever else is open or saved."""

    def __init__(self, path):
        self.path, self.buffers = path, {}

    def uri(self, name="main"):
        return (self.path / f"{name}.rx").as_uri()

    def save(self, name, text):
        (self.path / f"{name}.rx").parent.mkdir(exist_ok=True)
        (self.path / f"{name}.rx").write_text(text, encoding="utf-8")

    def open(self, name, text):
        self.buffers[self.uri(name)] = text

    def ask(self, job, text, *arguments):
        """The last answer. The cursor's position, if there is one, is the first argument."""
        plain, position = without_cursor(text)
        self.open("main", plain)
        arguments = (position, *arguments) if CURSOR in text else arguments
        return [None, *job(Project(self.buffers, [self.path.as_uri()]), self.uri(), *arguments)][-1]


class Client:
    def __init__(self, folder, capabilities=None, command=(sys.executable, "-m", "rxlisp", "lsp")):
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._inbox, self._unread, self._count = queue.SimpleQueue(), [], 0
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        params = {"processId": None, "rootUri": folder.as_uri(), "capabilities": capabilities or {}}
        self.capabilities = self.request("initialize", params)["result"]["capabilities"]
        self.notify("initialized", {})

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        with suppress(OSError):
            self.process.stdin.close()
        try:
            self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self._listener.join()
            self.process.stdout.close()

    def _listen(self):
        stream = self.process.stdout
        while header := stream.readline():
            while stream.readline().strip():
                pass
            self._inbox.put(json.loads(stream.read(int(header.removeprefix(b"Content-Length:")))))
        self._inbox.put(None)

    def send_bytes(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def notify(self, method, params=None, **more):
        message = {"jsonrpc": "2.0", "method": method, "params": params, **more}
        self.send_bytes(json.dumps(message).encode())

    def request(self, method, params=None):
        self._count += 1
        self.notify(method, params, id=self._count)
        return self.wait_for(lambda message: message.get("id") == self._count and "method" not in message)

    def wait_for(self, is_wanted):
        """Takes the first such message, and leaves the others."""
        while not (wanted := [message for message in self._unread if is_wanted(message)]):
            message = self._inbox.get(timeout=PATIENCE)
            assert message is not None, "the server has ended"
            self._unread.append(message)
        self._unread.remove(wanted[0])
        return wanted[0]

    def open(self, uri, text):
        document = {"uri": uri, "languageId": "rxlisp", "version": 0, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": document})

    def change(self, uri, text, version):
        params = {"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"text": text}]}
        self.notify("textDocument/didChange", params)

    def close(self, uri):
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def diagnostics(self, uri):
        """The next that are published for a file."""

        def is_wanted(message):
            return (
                message.get("method", "").endswith("publishDiagnostics") and message["params"]["uri"] == uri
            )

        return self.wait_for(is_wanted)["params"]["diagnostics"]
