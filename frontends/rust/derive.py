"""Impls that rustc writes itself, as Rust source: `#[derive]`, those of tuples, and lossless `From`s."""

from __future__ import annotations

from dataclasses import dataclass

from sutra.frontends.rust.items import Adt
from sutra.frontends.rust.types import FLOATS, INTEGERS, OFFSET

SUBJECT = "Subject"
"""What the source calls the struct or enum."""
TRAITS = ("PartialEq", "PartialOrd", "Ord", "Default", "Debug", "From")


@dataclass
class _Case:
    name: str
    path: str
    fields: list[str]
    is_default: bool

    @property
    def is_named(self) -> bool:
        return bool(self.fields) and not self.fields[0].isdigit()

    def label(self, field: str) -> str:
        return f"{field}: " if self.is_named else ""

    def written(self, value: str) -> str:
        """The constructor over `value`, in which `{}` is a field's position."""
        parts = [f"{self.label(field)}{value.format(i)}," for i, field in enumerate(self.fields)]
        if self.is_named:
            return f"{self.path} {{ {' '.join(parts)} }}"
        return f"{self.path}({' '.join(parts)})" if parts or not self.path else self.path


def for_adt(adt: Adt, trait: str) -> str:
    cases = [
        _Case(v.name, f"{SUBJECT}::{v.name}" if adt.is_enum else SUBJECT, list(v.fields), v.is_default)
        for v in adt.variants.values()
    ]
    params = ", ".join(f"T{i}" for i in range(len(adt.generics.names)))
    return _impl(trait, params, f"{SUBJECT}<{params}>" if params else SUBJECT, cases) if trait in adt.derives else ""


def for_tuple(size: int, trait: str) -> str:
    params = "".join(f"T{i}," for i in range(size))
    case = _Case("", "", [str(i) for i in range(size)], True)
    return _impl(trait, params, f"({params})", [case]) if trait != "From" else ""


def conversions_to(target: str) -> str:
    """`From` for each type whose every value `target` holds, on any platform."""
    sources = ["bool"]
    if target == "f64":
        sources.append("f32")
    if target in ("u32", "u64"):
        sources.append("char")
    for name, source in INTEGERS.items():
        if target in FLOATS:
            fits = source.bits <= int(target[1:]) // 2
        else:
            fits = INTEGERS[target].low <= source.low and source.high <= INTEGERS[target].high
            fits = fits and "size" not in name and ("size" not in target or source.bits <= 16)
        if fits and name not in (target, OFFSET):
            sources.append(name)
    return "".join(f"impl From<{s}> for {target} {{ fn from(x: {s}) -> Self {{ x as {target} }} }}" for s in sources)


def _impl(trait: str, params: str, subject: str, cases: list[_Case]) -> str:
    def pairwise(step: str, last: str, across: str) -> str:
        arms = [
            f"({case.written('a{}')}, {case.written('b{}')}) => "
            + f"{{ {''.join(step.replace('#', str(i)) for i in range(len(case.fields)))} {last} }}"
            for case in cases
            if case.fields or len(cases) == 1
        ]
        if len(cases) > 1:
            arms.append(f"_ => {across}")
        return f"match (self, other) {{ {' '.join(arms)} }}"

    match trait:
        case "PartialEq":
            body = pairwise("a# == b# && ", "true", "_tag(self) == _tag(other)")
            method = f"fn eq(&self, other: &Self) -> bool {{ {body} }}"
        case "PartialOrd":
            step = "match a#.partial_cmp(b#) { Some(Ordering::Equal) => {} order => return order };"
            body = pairwise(step, "Some(Ordering::Equal)", "_tag(self).partial_cmp(_tag(other))")
            method = f"fn partial_cmp(&self, other: &Self) -> Option<Ordering> {{ {body} }}"
        case "Ord":
            step = "match a#.cmp(b#) { Ordering::Equal => {} order => return order };"
            body = pairwise(step, "Ordering::Equal", "_tag(self).cmp(_tag(other))")
            method = f"fn cmp(&self, other: &Self) -> Ordering {{ {body} }}"
        case "Default":
            case = next((case for case in cases if case.is_default), cases[0])
            method = f"fn default() -> Self {{ {case.written('Default::default()')} }}"
        case _:
            arms = " ".join(f"{case.written('a{}')} => write!(f, {_template(case)})," for case in cases)
            method = f"fn fmt(&self, f: &mut String) -> fmt::Result {{ match self {{ {arms} }} }}"
    generics = f"<{params}>" if params else ""
    return f"impl{generics} {trait} for {subject} {{ {method} }}"


def _template(case: _Case) -> str:
    fields = ", ".join(case.label(field) + f"{{a{i}:?}}" for i, field in enumerate(case.fields))
    if case.is_named:
        return f'"{case.name} {{{{ {fields} }}}}"'
    if not case.name:
        return f'"({fields},)"' if len(case.fields) == 1 else f'"({fields})"'
    return f'"{case.name}({fields})"' if fields else f'"{case.name}"'
