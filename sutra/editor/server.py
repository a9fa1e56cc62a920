"""The Language Server Protocol, on pygls. Diagnostics are for every language, and the rest for `.su`."""

from __future__ import annotations

import asyncio
import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

import sutra
from sutra.base.diagnostics import Diagnostic, Location, SutraError
from sutra.base.source import SourceFile
from sutra.editor import analysis
from sutra.frontends.registry import extensions

_PAUSE = 0.15
"""Seconds without a keystroke before a file is checked."""
_KINDS = {
    "function": lsp.CompletionItemKind.Function,
    "builtin": lsp.CompletionItemKind.Function,
    "method": lsp.CompletionItemKind.Method,
    "class": lsp.CompletionItemKind.Class,
    "field": lsp.CompletionItemKind.Field,
    "variable": lsp.CompletionItemKind.Variable,
    "keyword": lsp.CompletionItemKind.Keyword,
}
_Changed = lsp.DidOpenTextDocumentParams | lsp.DidChangeTextDocumentParams
_Asked = lsp.HoverParams | lsp.DefinitionParams | lsp.CompletionParams


class Server(LanguageServer):
    def __init__(self) -> None:
        super().__init__("sutra", sutra.__version__, text_document_sync_kind=lsp.TextDocumentSyncKind.Full)
        self.types: dict[str, analysis.Types] = {}
        """For each open file, what its last check found."""
        self._checker = ThreadPoolExecutor(1)

    def source(self, uri: str) -> SourceFile:
        path = Path(found) if uri.startswith("file:") and (found := to_fs_path(uri)) else None
        return SourceFile(path.as_posix() if path else uri, self.workspace.get_text_document(uri).source, path)

    def language(self, uri: str) -> str:
        suffix = Path(uri).suffix[1:].lower()
        return suffix if suffix in extensions() else "su"

    def _range(self, at: Location | None, source: SourceFile) -> lsp.Range:
        """Of the word at `at`, counted in the client's units."""
        line = (source.with_line(at).text or "") if at else ""
        row, start = (max(at.line - 1, 0), max(at.column - 1, 0)) if at else (0, 0)
        end = start + max(len(re.split(r"\W", line[start:])[0]), 1)
        units = self.workspace.position_codec.client_num_units
        return lsp.Range(lsp.Position(row, units(line[:start])), lsp.Position(row, units(line[:end])))

    def location(self, at: Location, uri: str, source: SourceFile) -> lsp.Location:
        return lsp.Location(
            uri if at.file == source.name else Path(at.file).absolute().as_uri(), self._range(at, source)
        )

    def _diagnostic(self, message: Diagnostic, uri: str, source: SourceFile) -> lsp.Diagnostic:
        """One from another file is shown at the first import, with a link."""
        severity = lsp.DiagnosticSeverity.Error if message.severity == "error" else lsp.DiagnosticSeverity.Warning
        at, text, related = message.location, message.message, None
        if at is not None and at.file != source.name:
            related = [lsp.DiagnosticRelatedInformation(self.location(at, uri, source), text)]
            found = re.search(r'\bimport\s*"', source.text)
            at, text = source.location(found.start() if found else 0), f"{Path(at.file).name}:{at.line}: {text}"
        return lsp.Diagnostic(self._range(at, source), text, severity, source="sutra", related_information=related)

    async def check(self, uri: str, pause: float = 0) -> None:
        def is_stale() -> bool:
            return uri not in self.types or self.workspace.get_text_document(uri).version != version

        version = self.workspace.get_text_document(uri).version
        await asyncio.sleep(pause)
        if is_stale():
            return
        try:
            source = self.source(uri)
        except SutraError as error:  # It is too large.
            source, messages, found = (
                SourceFile(uri, ""),
                [Diagnostic("error", error.message)],
                dict(self.types.get(uri, {})),
            )
        else:
            work = asyncio.get_running_loop().run_in_executor(self._checker, analysis.check, source, self.language(uri))
            messages, types = await work
            found = dict(types)
        if not is_stale():
            self.types[uri] = found or self.types.get(uri, {})
            self.publish(uri, [self._diagnostic(message, uri, source) for message in messages], version)

    def publish(self, uri: str, diagnostics: Sequence[lsp.Diagnostic], version: int | None = None) -> None:
        self.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, diagnostics, version))

    def outline(self, params: _Asked) -> tuple[analysis.Outline, SourceFile, int] | None:
        """With the offset that is asked about."""
        uri = params.text_document.uri
        with suppress(SutraError):
            source = self.source(uri)
            if self.language(uri) == "su" and params.position.line < len(source.lines):
                line, units = source.lines[params.position.line], self.workspace.position_codec.client_num_units
                column = sum(
                    units(line[: n + 1]) <= params.position.character
                    for n in range(min(len(line), params.position.character))
                )
                start = sum(len(each) + 1 for each in source.lines[: params.position.line])
                return analysis.Outline(source, self.types.get(uri, {})), source, start + column
        return None


def _markdown(symbol: analysis.Symbol) -> lsp.MarkupContent:
    code = f"```sutra\n{symbol.declaration}\n```" if symbol.declaration else ""
    return lsp.MarkupContent(lsp.MarkupKind.Markdown, "\n\n".join(filter(None, [code, symbol.description])))


def make_server() -> Server:
    server = Server()

    @server.feature(lsp.TEXT_DOCUMENT_DID_OPEN)
    async def opened(params: _Changed) -> None:
        server.types[params.text_document.uri] = {}
        await server.check(params.text_document.uri)

    @server.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)
    async def changed(params: _Changed) -> None:
        await server.check(params.text_document.uri, _PAUSE)

    @server.feature(lsp.TEXT_DOCUMENT_DID_SAVE)
    async def saved(params: lsp.DidSaveTextDocumentParams) -> None:
        """Imports are read from disk, so any open file may now read differently."""
        for uri in list(server.types):
            await server.check(uri)

    @server.feature(lsp.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: lsp.DidCloseTextDocumentParams) -> None:
        server.types.pop(params.text_document.uri, None)
        server.publish(params.text_document.uri, [])

    @server.feature(lsp.TEXT_DOCUMENT_HOVER)
    def hover(params: lsp.HoverParams) -> lsp.Hover | None:
        symbol = (found := server.outline(params)) and found[0].symbol_at(found[2])
        return lsp.Hover(_markdown(symbol)) if symbol else None

    @server.feature(lsp.TEXT_DOCUMENT_DEFINITION)
    def definition(params: lsp.DefinitionParams) -> lsp.Location | None:
        if (found := server.outline(params)) and (symbol := found[0].symbol_at(found[2])) and symbol.at:
            return server.location(symbol.at, params.text_document.uri, found[1])
        return None

    @server.feature(lsp.TEXT_DOCUMENT_COMPLETION, lsp.CompletionOptions(trigger_characters=["."]))
    def complete(params: lsp.CompletionParams) -> list[lsp.CompletionItem]:
        if (found := server.outline(params)) is None:
            return []
        outline, _, offset = found
        return [
            lsp.CompletionItem(s.name, kind=_KINDS[s.kind], detail=s.declaration or None, documentation=_markdown(s))
            for s in outline.visible(outline.word_start(offset)).values()
        ]

    return server
