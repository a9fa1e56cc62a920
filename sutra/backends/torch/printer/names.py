"""Python names for the user's names. Whatever a name holds, it comes out as one new identifier."""

from __future__ import annotations

import keyword
import unicodedata
from collections.abc import Iterable

MODULE_ATTRIBUTES = frozenset(
    """T_destination add_module apply bfloat16 buffers call_super_init children compile cpu cuda double dump_patches
    eval extra_repr float forward get_buffer get_extra_state get_parameter get_submodule half ipu load_state_dict
    modules mtia named_buffers named_children named_modules named_parameters parameters register_backward_hook
    register_buffer register_forward_hook register_forward_pre_hook register_full_backward_hook
    register_full_backward_pre_hook register_load_state_dict_post_hook register_load_state_dict_pre_hook
    register_module register_parameter register_state_dict_post_hook register_state_dict_pre_hook requires_grad_
    set_extra_state set_submodule share_memory state_dict to to_empty train training type xpu zero_grad""".split()  # noqa: SIM905
)
"""The public names that `torch.nn.Module` owns. They are listed, since printing code must not import torch."""
_KEYWORDS = frozenset(keyword.kwlist)


def identifier(name: str) -> str:
    """`name` as Python would read it, with an underscore for each character that cannot stand in a name."""
    if name.isascii() and name.isidentifier() and not name.startswith("_"):
        return name
    # Twice, since what the first pass leaves side by side may compose.
    for _ in range(2):
        name = "".join(c if f"a{c}".isidentifier() else "_" for c in unicodedata.normalize("NFKC", name))
    if name.startswith("_"):
        # Private names are torch's and ours, and Python mangles those with two underscores.
        name = f"_{name.strip('_') or 'x'}_"
    return name if name.isidentifier() else f"v{name}"


class Names:
    """One scope. It hands out each name once."""

    def __init__(self, *reserved: Iterable[str]) -> None:
        self._reserved = _KEYWORDS.union(*reserved)
        self._taken: set[str] = set()
        self._counts: dict[str, int] = {}

    def fresh(self, wanted: str) -> str:
        """`wanted` if it is free, with a trailing underscore if it is reserved, or else numbered."""
        base = identifier(wanted)
        name = f"{base}_" if base in self._reserved else base
        while name in self._taken or name in self._reserved:
            self._counts[base] = self._counts.get(base, 1) + 1
            name = f"{base.rstrip('_')}_{self._counts[base]}"
        self._taken.add(name)
        return name

    def temporary(self) -> str:
        self._counts[""] = self._counts.get("", 0) + 1
        return self.fresh(f"t{self._counts['']}")
