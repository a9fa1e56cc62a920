"""A function of a build, compiled again for deployment: with fixed types, and with other limits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from sutra.backends.base import check_count, wrong_argument
from sutra.backends.torch.host import Host
from sutra.backends.torch.loading import instantiate
from sutra.base.diagnostics import DataError, Location, printable
from sutra.base.limits import with_deep_stack
from sutra.base.signature import Shape, Signature
from sutra.driver.executable import Executable
from sutra.driver.shapes import shape_for
from sutra.driver.unit import Unit

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp

Limits = Mapping[str, int]
"""Some of the options `max_steps`, `max_depth` and `capacity`."""


class Lowered(NamedTuple):
    """One function in `tensor_op`, and as a PyTorch module that has the build's weights."""

    ir: ModuleOp
    host: Host

    @property
    def signature(self) -> Signature:
        return self.host.signatures[self.host.entry or ""]


@dataclass(frozen=True)
class Entry:
    built: Executable
    name: str
    shapes: Sequence[Shape | None] | None = None
    """The types that an example gave, where they are not the declared ones."""

    @classmethod
    def of(cls, built: Executable, name: str | None, example: Sequence[Any] | None = None) -> Entry:
        """A generic function takes the types of the arguments in `example`."""
        if name is None and built.entry is None:
            known = f", such as {', '.join(map(printable, list(built.signatures)[-5:]))}" if built.signatures else ""
            raise DataError(f"this build has no 'main'; name a function with --entry{known}")
        function = built.function(name)
        place = Location(built.unit.source.name)
        if example is None:
            if any(shape is None for _, shape in function.params):
                remedy = "give the arguments of one call with --args, such as --args '[1, \"two\"]'"
                raise DataError(f"the source does not give the types of '{function.name}'; {remedy}", place)
            return cls(built, function.name)
        check_count(function.name, function.params, len(example), place)
        shapes = []
        for (param, declared), value in zip(function.params, example, strict=True):
            with wrong_argument(param, function.name, place):
                shapes.append(shape_for(declared, value, lambda: built.options.dim))
        return cls(built, function.name, shapes if any(shapes) else None)

    @property
    def is_built(self) -> bool:
        """Whether the build's own module has it."""
        return self.shapes is None and self.name in self.built.signatures

    def _to_ir(self, limits: Limits) -> tuple[Unit, ModuleOp]:
        unit = with_limits(self.built, limits)
        return unit, unit.to_ir(lambda _: None, entry=self.name, entry_shapes=self.shapes, entry_only=True)

    def compiled(self, limits: Limits) -> Executable:
        unit, module = self._to_ir(limits)
        return self.built.specialise(module, unit)

    def lowered(self, limits: Limits) -> Lowered:
        """The build must have been loaded with the back end `torch`."""
        from sutra.backends.torch.building import build_twin

        unit, module = self._to_ir(limits)
        if self.is_built:  # It has the embeddings, so the encoder need not be at hand.
            twin = with_deep_stack(partial(build_twin, unit.lower(module), self.built.codebook, unit.source, None))
            host = Host(instantiate(twin.code, twin.codebook), embed=lambda texts: self.built.substrate.embed(texts))
        else:
            host = self.built.specialise(module, unit).host
        host.follow(self.built.module)
        return Lowered(module, host)


def with_limits(built: Executable, limits: Limits) -> Unit:
    return replace(built.unit, options={**built.unit.options, **limits})


def has_loops(code: str) -> bool:
    """Emitted code holds only the helpers that it uses. A recursion is a loop too."""
    return "\ndef loop(" in code


def holds(shape: Shape, kind: str) -> bool:
    """Whether a value of the shape has a part of this kind, such as `vector`."""
    match shape:
        case ["tuple", *parts]:
            return any(holds(part, kind) for part in parts)
        case ["record", _, *named] | ["variant", *named]:
            return any(holds(part, kind) for _, *parts in named for part in parts if not isinstance(part, int))
        case ["list" | "array" | "dict", *_, item]:
            return holds(item, kind)
    return shape == kind


def takes_vectors(signature: Signature) -> bool:
    return any(holds(shape, "vector") for _, shape in signature.params)
