"""Rust, with the semantics of a debug build.

The width of a literal and the result of `collect` follow from how they are used, so this frontend infers Rust's
types before the core sees anything. It assumes that rustc accepts the program: it checks no borrows.

- `items` collects declarations, `paths` finds them by name, and `crate` indexes impls; `derive` writes some.
  `expansion` runs the macros that write items.
- `types`, `annotations` and `solver` are inference: unification, trait bounds and the defaults of literals.
- `body` checks one function and builds its core tree, by the rules in `expressions`, `operators`, `control`,
  `patterns`, `calls` and `macros`. `instances` does that once for each choice of a function's type parameters.
- The `.rs` files are the standard library, in Rust, over the primitives in `intrinsics` and `numbers`.
- `entries` and `host` are what the host sees.
"""

from __future__ import annotations

from sutra.frontends.rust.crate import Crate, prelude
from sutra.frontends.rust.entries import add_entries
from sutra.frontends.rust.host import Rust
from sutra.frontends.rust.instances import Instances
from sutra.frontends.rust.syntax import File
from sutra.plugin import Diagnostics, Frontend, Options, SourceFile, tree

__all__ = ["RustFrontend"]


class RustFrontend(Frontend):
    def translate(self, source: SourceFile, options: Options, diagnostics: Diagnostics) -> tree.Program:
        file = File(source)
        instances = Instances(Crate(file, prelude()))
        exports = add_entries(instances)
        return tree.Program(
            instances.functions,
            constants=instances.constants,
            library=instances.library,
            exports=exports,
            language=Rust(),
        )
