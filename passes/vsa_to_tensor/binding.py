"""The five binding schemes.

Each is a tensor formula of the role, written so that the part that depends on the role alone stands apart.
For a constant role, `hoist-constants` then computes that part once, at build time.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation

from sutra.base import layout
from sutra.base.options import Options
from sutra.dialects import tensor_op as t
from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction, Predicate
from sutra.passes.support.to_tensor import Rules, Term, TermBuilder
from sutra.passes.vsa_to_tensor.roles import RoleKeys, role_keys
from sutra.passes.vsa_to_tensor.tensors import normalized
from sutra.passes.vsa_to_tensor.vectors import joined, semantic, synthetic

ANGLE_SCALE = 64.0
"""Radians per unit of role: enough that roles at a cosine of 0.99 get unrelated angles."""


@dataclass
class Scheme(ABC):
    """A way to turn a role into a matrix R. A role or an input of rank 2 is taken row by row."""

    seed: int

    @abstractmethod
    def apply(self, build: TermBuilder, role: Term, x: Term, *, transposed: bool) -> Term:
        """R x, or Rᵀ x."""

    @abstractmethod
    def superpose(self, build: TermBuilder, roles: Sequence[Term], fillers: Sequence[Term]) -> Term:
        """Σ Rₖ fₖ"""

    def superpose_semantic(self, build: TermBuilder, roles: Sequence[Term], fillers: Sequence[Term]) -> Term:
        """The semantic block of Σ Rₖ fₖ."""
        return semantic(self.superpose(build, roles, fillers))

    def projection(self, build: TermBuilder, key: str) -> Term:
        """P. It reads the whole role, so that lifted numbers and texts are roles too."""
        return build.once(key, lambda: build(t.GaussianOp, self.seed, key, ("d", "D"), result=t.dense("f64", 2)))

    def angles(self, build: TermBuilder, role: Term) -> Term:
        """θ = 64 P r, where row d-1-i of P is the negative of row i."""

        def role_to_angles() -> Term:
            draws = self.projection(build, "angles")
            return ((draws - build(t.FlipOp, -2, draws)) * (ANGLE_SCALE / math.sqrt(2))).named("role_to_angles")

        scaled = build.once("role_to_angles", role_to_angles)
        return build(t.LinearOp, role.to("f64"), scaled).named_after(role, "angles")


def _around_synthetic(build: TermBuilder, rotated: Term, x: Term) -> Term:
    return joined(build, rotated, synthetic(x).at_rank(rotated.rank))


def _stacked(build: TermBuilder, name: str, rows: Sequence[Term]) -> Term:
    return build(t.StackOp, *rows).named(name)


def _semantic_rotation(build: TermBuilder, seed: int, key: str) -> Term:
    def make() -> Term:
        return semantic(build(t.HaarOp, seed, key)).slice(0, -layout.SYNTHETIC, axis=-2).to("real")

    return build.once(("rotation", key), make)


class Angular(Scheme):
    """R = G(θ) Q.

    G turns axis i with axis d-1-i, so that one flip finds every partner, and an odd width leaves its middle
    axis alone. Partners have opposite angles, which gives G y = cos θ · y - sin θ · flip(y).
    """

    def _turn(self, build: TermBuilder, role: Term) -> tuple[Term, Term]:
        angles = build.once(("angles", role.value), lambda: self.angles(build, role))

        def of_angles(name: MathFunction) -> Term:
            return build.once((name, role.value), lambda: angles.math(name).to("real").named_after(role, name))

        return of_angles(MathFunction.COS), of_angles(MathFunction.SIN)

    def _mix(self, build: TermBuilder) -> Term:
        return _semantic_rotation(build, self.seed, "mix").named("mix")

    def _forward(self, build: TermBuilder, role: Term, x: Term) -> Term:
        cos, sin = self._turn(build, role)
        mixed = build(t.LinearOp, semantic(x), self._mix(build)).named("mixed")
        return cos * mixed - sin * build(t.FlipOp, -1, mixed)

    def apply(self, build: TermBuilder, role: Term, x: Term, *, transposed: bool) -> Term:
        if not transposed:
            return _around_synthetic(build, self._forward(build, role, x), x)
        cos, sin = self._turn(build, role)
        y = semantic(x)
        return _around_synthetic(build, (cos * y + sin * build(t.FlipOp, -1, y)) @ self._mix(build), x)

    def superpose(self, build: TermBuilder, roles: Sequence[Term], fillers: Sequence[Term]) -> Term:
        rows = _stacked(build, "fillers", fillers)
        turned = self._forward(build, _stacked(build, "roles", roles), rows)
        return joined(build, turned.reduce(t.Reduction.SUM, -2), synthetic(rows).reduce(t.Reduction.SUM, -2))


@dataclass
class Qr(Scheme):
    """R is a Haar matrix seeded by where the role came from, not by its value."""

    keys: RoleKeys

    def apply(self, build: TermBuilder, role: Term, x: Term, *, transposed: bool) -> Term:
        matrices = [_semantic_rotation(build, self.seed, key) for key in self.keys[build.anchor]]
        if role.rank == 1:
            matrix = matrices[0].named_after(role, "rotation")
            rotated = build(t.MatmulOp if transposed else t.LinearOp, semantic(x), matrix)
        else:
            equation = f"{'kji' if transposed else 'kij'},{'kj' if x.rank == 2 else 'j'}->ki"
            stacked = build(t.StackOp, *matrices).named_after(role, "rotations")
            rotated = build(t.EinsumOp, equation, stacked, semantic(x), result=t.MATRIX)
        return _around_synthetic(build, rotated, x)

    def superpose(self, build: TermBuilder, roles: Sequence[Term], fillers: Sequence[Term]) -> Term:
        rows = _stacked(build, "fillers", fillers)
        matrices = [build(t.HaarOp, self.seed, key).to("real") for key in self.keys[build.anchor]]
        return build(t.EinsumOp, "kij,kj->i", _stacked(build, "rotations", matrices), rows, result=t.VECTOR)


class Diagonal(Scheme):
    """R is diagonal, and so its own transpose."""

    @abstractmethod
    def diagonal(self, build: TermBuilder, role: Term) -> Term:
        """The diagonal's semantic block."""

    def apply(self, build: TermBuilder, role: Term, x: Term, *, transposed: bool) -> Term:
        return build(t.PadOp, 0, layout.SYNTHETIC, 1.0, self.diagonal(build, role)).named_after(role, "mask") * x

    def superpose(self, build: TermBuilder, roles: Sequence[Term], fillers: Sequence[Term]) -> Term:
        diagonals = self.diagonal(build, _stacked(build, "roles", roles))
        return _masked_sum(build, build(t.PadOp, 0, layout.SYNTHETIC, 1.0, diagonals), fillers)

    def superpose_semantic(self, build: TermBuilder, roles: Sequence[Term], fillers: Sequence[Term]) -> Term:
        diagonals = self.diagonal(build, _stacked(build, "roles", roles))
        return _masked_sum(build, diagonals, [semantic(filler) for filler in fillers])


def _masked_sum(build: TermBuilder, masks: Term, fillers: Sequence[Term]) -> Term:
    """Σ masksₖ * fillersₖ, one at a time: stacking a batch would cost more than the sum."""
    total = build(t.SelectOp, -2, 0, masks).named("mask") * fillers[0]
    for row, filler in enumerate(fillers[1:], 1):
        total = build(t.AddProductOp, total, build(t.SelectOp, -2, row, masks).named("mask"), filler)
    return total


class Map(Diagonal):
    """R = diag(sign(cos θ)). The angles wrap many times, so similar roles get unrelated masks."""

    def diagonal(self, build: TermBuilder, role: Term) -> Term:
        return build.signs(self.angles(build, role).math(MathFunction.COS).compare(Predicate.GE, 0), "real")


class Signs(Diagonal):
    """R = diag(sign(P r)), where the sign of 0 is +1."""

    def diagonal(self, build: TermBuilder, role: Term) -> Term:
        projected = build(t.LinearOp, role.to("f64"), self.projection(build, "signs").named("role_to_signs"))
        return build.signs(projected.compare(Predicate.GE, 0), "real")


class Hadamard(Diagonal):
    """R = diag(r). It is not orthogonal, so unbinding does not undo binding."""

    def diagonal(self, build: TermBuilder, role: Term) -> Term:
        return semantic(role)


def _scheme(module: ModuleOp, options: Options) -> Scheme:
    if options.binding == "qr":
        return Qr(options.seed, role_keys(module))
    schemes: dict[str, Callable[[int], Scheme]] = {"angular": Angular, "map": Map, "signs": Signs, "hadamard": Hadamard}
    return schemes[options.binding](options.seed)


def _only_semantic_is_read(op: vsa.SumOfBindsOp) -> bool:
    users = (use.operation for use in op.result.uses)
    return all(isinstance(user, vsa.ProjectOp) and user.block.data is vsa.Axes.SEMANTIC for user in users)


def rules(module: ModuleOp, options: Options) -> Rules:
    scheme = _scheme(module, options)

    def bind(build: TermBuilder, op: Operation, *operands: Term) -> Term:
        role, x = (build(t.FullWidthOp, v).named(v.value.name_hint or "") if v.rank == 2 else v for v in operands)
        return scheme.apply(build, role, x, transposed=isinstance(op, vsa.UnbindOp))

    def rotation(build: TermBuilder, op: Operation, role: Term) -> Term:
        """Row i of R is Rᵀ eᵢ."""
        return scheme.apply(build, role, build(t.EyeOp).named("identity"), transposed=True)

    def binds(build: TermBuilder, op: vsa.BindsOp, *inputs: Term) -> Term:
        k = op.count.data
        roles, fillers, others = inputs[:k], inputs[k : 2 * k], inputs[2 * k :]
        if isinstance(op, vsa.SumOfBindsOp) and _only_semantic_is_read(op):
            total = reduce(add, map(semantic, others), scheme.superpose_semantic(build, roles, fillers))
            return joined(build, total, build(t.ZerosOp, (layout.SYNTHETIC,), result=t.VECTOR))
        total = reduce(add, others, scheme.superpose(build, roles, fillers))
        return normalized(total) if isinstance(op, vsa.BundleOfBindsOp) else total

    return {
        vsa.BindOp: bind,
        vsa.UnbindOp: bind,
        vsa.RotationOp: rotation,
        vsa.BundleOfBindsOp: binds,
        vsa.SumOfBindsOp: binds,
    }
