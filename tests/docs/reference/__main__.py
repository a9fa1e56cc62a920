from tests.docs.reference import builtins, pages, written

current = pages()
for path in written().keys() - current.keys():
    path.unlink()
for path, text in current.items():
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
builtins.FILE.write_text(builtins.text(), encoding="utf-8")
