"""`import "lib.su";` stands for the items of that file, the first time that it is met."""

from __future__ import annotations

import posixpath
from collections.abc import Iterator, Sequence

from sutra.frontends.su import syntax
from sutra.frontends.su.parser import parse_leniently
from sutra.plugin import CompileError, Diagnostics, Location, Options, SourceFile, limits, printable
from sutra.plugin.data import DataError, recorded_options

_UNCHECKED = ("encoder", "revision")
"""A build has checked these, and no longer has them among its options."""


def read_program(source: SourceFile, diagnostics: Diagnostics, options: Options | None = None) -> list[syntax.Item]:
    """The items of a file and of all that it imports, as far as they can be read. Errors go to `diagnostics`."""
    done: set[str] = set()
    classes: set[str] = set()

    def read(file: SourceFile, trail: Sequence[str]) -> list[syntax.Item]:
        def follow(written: str, at: Location) -> list[syntax.Item]:
            path = source.path_from(file.name, written)
            if source.name_of(path) in trail:
                circle = [*trail[trail.index(source.name_of(path)) :], source.name_of(path)]
                diagnostics.error(f"these files import each other: {' -> '.join(map(posixpath.basename, circle))}", at)
            elif len(done) >= limits.IMPORTS:
                diagnostics.error(f"the program imports more than {limits.IMPORTS:,} files", at)
            elif (inner := _opened(source, path, written, at, diagnostics)) and inner.name not in done:
                done.add(inner.name)
                _check_options(inner, options, at, diagnostics)
                return read(inner, [*trail, inner.name])
            return []

        items = list(_flattened(parse_leniently(file, diagnostics, lambda *import_: (follow(*import_), classes))))
        classes.update(item.name for item in items if isinstance(item, syntax.Class))
        return items

    items = read(source, [source.name_of(posixpath.basename(source.name.replace("\\", "/")))])
    if done:
        _check_clashes(items, diagnostics)
    return items


def _opened(source: SourceFile, path: str, written: str, at: Location, diagnostics: Diagnostics) -> SourceFile | None:
    try:
        if not written.endswith(".su"):
            raise DataError("only a .su file can be imported")
        return source.imported(path)
    except DataError as error:
        diagnostics.error(f"cannot import '{printable(written)}': {error.message}", at)
    except CompileError as error:
        diagnostics.add(error)
    return None


def _check_options(file: SourceFile, options: Options | None, at: Location, diagnostics: Diagnostics) -> None:
    """Trained values hold only under the options that they were trained with."""
    wanted = recorded_options(file) if options else {}
    if differing := [
        name for name, value in wanted.items() if name not in _UNCHECKED and getattr(options, name) != value
    ]:
        diagnostics.error(f"that file needs another '{differing[0]}'; copy its '@options' line into the main file", at)


def _flattened(items: Sequence[syntax.Item]) -> Iterator[syntax.Item]:
    for item in items:
        yield from item.items if isinstance(item, syntax.Import) else [item]


def _check_clashes(items: Sequence[syntax.Item], diagnostics: Diagnostics) -> None:
    """A file may declare a variable of its own again, but takes no name of another file's."""
    first: dict[tuple[object, str], Location] = {}
    for item in items:
        if isinstance(item, syntax.Function | syntax.Declaration | syntax.Class | syntax.LoopDeclaration):
            space = type(item) if isinstance(item, syntax.Class | syntax.LoopDeclaration) else None
            if (place := first.setdefault((space, item.name), item.at)).file != item.at.file:
                diagnostics.error(f"'{item.name}' is already declared, at {place.file}:{place.line}", item.at)
