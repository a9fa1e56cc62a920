"""`TryGetValue` gives null beside `false` for a string, and there is no null here.

A call whose second value may be read though the first is false is renamed to one that refuses to make a null.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sutra.frontends.fsharp.syntax import Form

_NAME = "TryGetValue"


def _bare(form: Form) -> Form:
    return _bare(form.parts[0]) if form.kind in ("brackets", "block") and len(form.parts) == 1 else form


def _is_name(form: Form, name: str) -> bool:
    return (form := _bare(form)).kind == "name" and form.text == name and not form.parts


def _implies(test: Form, flag: str, outcome: bool = True) -> bool:
    """Whether `flag` holds if `test` has this outcome."""
    if (test := _bare(test)).kind == "infix" and test.text == ("&&" if outcome else "||"):
        return any(_implies(part, flag, outcome) for part in test.parts)
    if test.kind == "apply" and _is_name(test.parts[0], "not"):
        return _implies(test.parts[1], flag, not outcome)
    return outcome and _is_name(test, flag)


def _reads_unguarded(forms: Sequence[Form], flag: str, value: str) -> bool:
    pending = list(forms)
    for form in pending:
        if form.kind == "name" and form.text == value:
            return True
        outcomes = {"if": (True, False), "&&": (True,), "||": (False,)}.get(
            form.text if form.kind == "infix" else form.kind, ()
        )
        guarded = [
            part
            for part, outcome in zip(form.parts[1:], outcomes, strict=False)
            if _implies(form.parts[0], flag, outcome)
        ]
        pending += [part for part in form.parts if part not in guarded]
    return False


def _is_safe(pattern: Form, scope: Sequence[Form]) -> bool:
    if (pattern := _bare(pattern)).kind != "tuple":
        return _is_name(pattern, "_")
    flag, value = map(_bare, pattern.parts[:2])
    is_guarded = flag.kind == value.kind == "name" and not _reads_unguarded(scope, flag.text, value.text)
    return _is_name(flag, "true") or _is_name(value, "_") or is_guarded


def _safe_subjects(form: Form) -> Iterator[Form]:
    if form.kind == "match" and all(_is_safe(rule.parts[0], rule.parts[1:]) for rule in form.parts[1:]):
        yield form.parts[0]
    if form.kind == "apply" and _is_name(form.parts[0], "fst"):
        yield form.parts[1]
    for index, part in enumerate(form.parts if form.kind in ("block", "brackets") else ()):
        values = [each.parts for each in part.parts if part.kind == "let" and each.kind == "value"]
        yield from (value for pattern, value, *_ in values if _is_safe(pattern, form.parts[index + 1 :]))


def mark_unguarded(forms: Sequence[Form]) -> None:
    every = [part for form in forms for part in form.walk()]
    if any(part.kind == "function" and part.text == _NAME for part in every):
        return
    safe = {call.parts[0] for form in every for call in map(_bare, _safe_subjects(form)) if call.kind == "apply"}
    for form in every:
        if form.kind == "member" and form.text == _NAME and form not in safe:
            form.text = "TryGetValueOrNull"
