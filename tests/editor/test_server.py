"""`sutra lsp`, in a process of its own, through pygls' client."""

import asyncio
import json
import os
import re
import sys
from pathlib import Path

from lsprotocol import types as lsp
from pygls.lsp.client import LanguageClient

from sutra.base.source import SourceFile
from sutra.editor import analysis
from sutra.frontends.su.lexer import RESERVED
from tests.docs.reference import builtins

ROOT = Path(__file__).parents[2]
LIBRARY = "// How much alike.\nfunction number near(vector a, vector b) { return similarity(a, b); }\n"
MAIN = """import "lib.su";
function number main(vector x) {
    string s = "😀"; var scores = [near(x, "cat"), 0.5];
    return max(scores) + Math.sqrt(2);
}
"""


def at(text, needle):
    before = text[: text.index(needle)]
    return lsp.Position(before.count("\n"), len(before.rpartition("\n")[2].encode("utf-16-le")) // 2)


async def converse(folder):
    client, published = LanguageClient("tests", "1"), asyncio.Queue()
    client.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params))
    (folder / "torch.py").write_text("raise SystemExit('the server must not load torch')")
    (folder / "lib.su").write_text(LIBRARY)
    path = os.pathsep.join([str(folder), str(ROOT)])
    await client.start_io(sys.executable, "-m", "sutra", "lsp", env=os.environ | {"PYTHONPATH": path})
    await client.initialize_async(lsp.InitializeParams(lsp.ClientCapabilities()))
    client.initialized(lsp.InitializedParams())
    file, version = lsp.TextDocumentIdentifier((folder / "main file.su").as_uri()), 0

    async def retyped(text):
        nonlocal version
        document = lsp.VersionedTextDocumentIdentifier(uri=file.uri, version=(version := version + 1))
        client.text_document_did_change(
            lsp.DidChangeTextDocumentParams(document, [lsp.TextDocumentContentChangeWholeDocument(text)])
        )
        return (await published.get()).diagnostics

    async def hover(needle):
        return (await client.text_document_hover_async(lsp.HoverParams(file, at(MAIN, needle)))).contents.value

    async def completions(text, needle):
        found = await client.text_document_completion_async(lsp.CompletionParams(file, at(text, needle)))
        return {item.label for item in found}

    client.text_document_did_open(lsp.DidOpenTextDocumentParams(lsp.TextDocumentItem(file.uri, "sutra", 0, MAIN)))
    assert not (await published.get()).diagnostics
    assert "function number near(vector a, vector b)\n```\n\nHow much alike." in await hover("near(")
    assert "var list<number> scores" in await hover("scores) +")
    assert "double precision" in await hover("sqrt")
    found = await client.text_document_definition_async(lsp.DefinitionParams(file, at(MAIN, "near(")))
    assert (found.uri, found.range.start) == ((folder / "lib.su").as_uri(), lsp.Position(1, 16))
    found = await client.text_document_definition_async(lsp.DefinitionParams(file, at(MAIN, "scores) +")))
    assert (found.uri, found.range.start) == (file.uri, at(MAIN, "scores ="))

    (error,) = await retyped(typo := MAIN.replace("near(", "naer("))
    assert "did you mean 'near'" in error.message and error.range.start == at(typo, "naer")
    assert await retyped(half := MAIN[: MAIN.index("max(")] + "sc @")
    assert {"scores", "x", "near", "bundle", "while"} <= await completions(half, " @")
    await retyped(half := MAIN[: MAIN.index("sqrt")] + " ")
    assert "sqrt" in (members := await completions(half + "@", "@")) and "bundle" not in members

    (folder / "lib.su").write_text("\nconst broken = ;")
    (error,) = await retyped(MAIN)
    assert error.message.startswith("lib.su:2:") and error.related_information[0].location.range.start.line == 1
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()


def test_a_conversation(tmp_path):
    asyncio.run(asyncio.wait_for(converse(tmp_path), 30))


def test_no_beginning_of_a_file_breaks_an_answer():
    text = (ROOT / "examples/tickets/tickets.su").read_text() + "class A extends vector { field int n; }"
    for end in range(0, len(text), 7):
        source = SourceFile("half.su", text[:end])
        messages, types = analysis.check(source, "su")
        assert all(message.location for message in messages)
        outline = analysis.Outline(source, types)
        outline.symbol_at(end)
        assert outline.visible(outline.word_start(end))


def test_every_builtin_has_its_present_description():
    assert builtins.FILE.read_text(encoding="utf-8") == builtins.text(), "run 'make docs'"
    assert json.loads(builtins.text()).keys() == builtins.names()


def test_the_grammar_of_the_extension_knows_every_reserved_word():
    folder = ROOT / "editors/vscode"
    (grammar,) = json.loads((folder / "package.json").read_text())["contributes"]["grammars"]
    rules = [
        rule["match"] for rule in json.loads((folder / grammar["path"]).read_text())["patterns"] if "match" in rule
    ]
    assert [word for word in RESERVED if not any(re.fullmatch(rule, word) for rule in rules)] == []
