"""The protocol, on standard input and output."""

from __future__ import annotations

import asyncio
import logging
import os
import sys
from collections.abc import Callable, Generator
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from .. import __version__
from . import limits
from .completion import complete
from .diagnostics import WARNING, Diagnosis, diagnose, diagnostic
from .formatting import formatting
from .hover import hover
from .navigation import definition, outline
from .positions import Json
from .project import Project, Refusal, path_of, real_path
from .rename import prepare_rename, rename
from .worker import Job, Worker

_REQUESTS: dict[str, Job] = {
    types.TEXT_DOCUMENT_HOVER: hover,
    types.TEXT_DOCUMENT_COMPLETION: complete,
    types.TEXT_DOCUMENT_DEFINITION: definition,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: outline,
    types.TEXT_DOCUMENT_PREPARE_RENAME: prepare_rename,
    types.TEXT_DOCUMENT_RENAME: rename,
    types.TEXT_DOCUMENT_FORMATTING: formatting,
}
_OPTIONS = {types.TEXT_DOCUMENT_COMPLETION: types.CompletionOptions(trigger_characters=["("])}
_WARM_UP = '(import std) (test integer (matches "1"))'
_CHANGES = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_SAVE,
    types.TEXT_DOCUMENT_DID_CLOSE,
)


def serve() -> int:
    """The exit status is 0 if the editor asked for a shutdown first, as the protocol has it."""
    # The protocol gets a stream of its own, and whatever else is printed goes to the editor's log.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    logging.getLogger("pygls").setLevel(logging.CRITICAL)  # it logs a traceback for each refusal
    server = _Server()
    try:
        server.start_io(sys.stdin.buffer, output)
    finally:
        server.checker.close()
        server.answerer.close()
    return 0 if server.protocol._shutdown else 1


class _Protocol(LanguageServerProtocol):
    @lsp_method(types.INITIALIZE)
    def lsp_initialize(self, params: types.InitializeParams) -> Generator[Any, Any, types.InitializeResult]:
        if general := params.capabilities.general:
            general.position_encodings = None  # so UTF-16, which every editor must know
        return (yield from super().lsp_initialize(params))

    def structure_message(self, data: Json) -> Any:
        """A request that is malformed gets an answer too, or the editor would wait for ever."""
        try:
            return super().structure_message(data)  # type: ignore[no-untyped-call,unused-ignore]
        except JsonRpcException as error:
            if "method" in data and isinstance(data.get("id"), (int, str)):
                self._send_response(data["id"], error=error.to_response_error())
            raise

    def publish(self, uri: str, version: int | None, diagnostics: list[Json]) -> None:
        params = {"uri": uri, "version": version, "diagnostics": diagnostics}
        method = types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
        self.notify(method, self._converter.structure(params, types.PublishDiagnosticsParams))


class _Server(LanguageServer):
    protocol: _Protocol

    def __init__(self) -> None:
        super().__init__("rxlisp", __version__, types.TextDocumentSyncKind.Full, protocol_cls=_Protocol)
        self.checker, self.answerer = Worker(), Worker()  # two, so that a slow test holds up no completion
        for worker in (self.checker, self.answerer):
            worker.warm_up(diagnose, Project({"untitled:": _WARM_UP}), "untitled:")
        self._stale: dict[str, None] = {}  # the URIs to check, the most urgent last
        self._consulted: dict[str, set[str]] = {}
        self._checking: asyncio.Task[None] | None = None
        for method, job in _REQUESTS.items():
            self.feature(method, _OPTIONS.get(method))(self._handler(job))
        for method in _CHANGES:
            self.feature(method)(lambda params: self._changed([params.text_document.uri]))
        self.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(
            lambda params: self._changed([change.uri for change in params.changes])
        )

    def _versions(self) -> dict[str, int | None]:
        return {each.uri: each.version for each in self.workspace.text_documents.values()}

    def _project(self) -> Project:
        workspace = self.workspace
        roots = [folder.uri for folder in workspace.folders.values()] or filter(None, [workspace.root_uri])
        return Project({each.uri: each.source for each in workspace.text_documents.values()}, list(roots))

    def _handler(self, job: Job) -> Callable[[Any], Any]:
        async def handle(params: Any) -> Any:
            arguments = [params.text_document.uri]
            if position := getattr(params, "position", None):
                arguments.append({"line": position.line, "character": position.character})
            if isinstance(params, types.RenameParams):
                arguments.append(params.new_name)
            answers: list[Any] = [None]
            try:
                await self.answerer.run(job, self._project(), *arguments, on_answer=answers.append)
            except Refusal as refusal:
                if answers[-1] is None:
                    raise JsonRpcException(str(refusal), types.LSPErrorCodes.RequestFailed.value) from None
            return answers[-1]

        return handle

    def _changed(self, uris: list[str]) -> None:
        paths, versions = {real_path(path_of(uri)) for uri in uris}, self._versions()
        importers = [uri for uri, consulted in self._consulted.items() if consulted & paths]
        for uri in uris:
            if uri not in versions and self._consulted.pop(uri, None) is not None:
                self.protocol.publish(uri, None, [])
        for uri in [*importers, *uris]:
            self._stale.pop(uri, None)
            self._stale[uri] = None
        if not self._checking or self._checking.done():
            self._checking = asyncio.ensure_future(self._check_stale())

    async def _check_stale(self) -> None:
        while self._stale:
            uri, _ = self._stale.popitem()
            if uri in self._versions():
                await self._check(uri)

    async def _check(self, uri: str) -> None:
        project, version = self._project(), self._versions()[uri]
        self._consulted.setdefault(uri, set())
        latest = Diagnosis([], set())
        timers: list[asyncio.TimerHandle] = []

        def show() -> None:
            if uri in self._versions() and uri not in self._stale:
                self._consulted[uri] = latest.consulted
                self.protocol.publish(uri, version, latest.diagnostics)

        def hold(diagnosis: Diagnosis) -> None:
            """A better one is likely to follow at once, and showing both would flicker."""
            nonlocal latest
            latest = diagnosis
            timers.append(asyncio.get_running_loop().call_later(limits.PATIENCE_SECONDS, show))

        try:
            await self.checker.run(diagnose, project, uri, on_answer=hold)
        except Refusal as refusal:
            start = {"line": 0, "character": 0}
            advice = f"{refusal}; run rxlisp check and rxlisp test"
            notice = diagnostic({"start": start, "end": start}, WARNING, "cut-off", advice)
            everything = {real_path(path_of(each)) for each in project.buffers}
            latest = Diagnosis([*latest.diagnostics, notice], latest.consulted or everything)
        for timer in timers:
            timer.cancel()
        show()
        # An import that changed meanwhile may not have been known as one.
        now = self._project().buffers
        changed = (each for each in {*now, *project.buffers} if now.get(each) != project.buffers.get(each))
        if any(real_path(path_of(each)) in latest.consulted for each in changed):
            self._stale.setdefault(uri)
