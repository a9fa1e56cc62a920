"""Our dialects and passes for `xdsl-opt`, through its `xdsl.universe` entry point group.

Two packages that offer one name there stop `xdsl-opt` for everyone, so we offer only the names that are free.
"""

from __future__ import annotations

from contextlib import suppress
from importlib.metadata import entry_points

from xdsl.universe import XDSL_UNIVERSE, Universe

from sutra.dialects import DIALECTS
from sutra.passes.registry import PASSES


def _other_universes() -> list[Universe]:
    found = [XDSL_UNIVERSE]
    for point in entry_points(group="xdsl.universe"):
        if point.module != __name__:
            with suppress(Exception):  # xdsl reports a broken one itself
                found.append(point.load())
    return [universe for universe in found if isinstance(universe, Universe)]


def _our_universe() -> Universe:
    others = _other_universes()
    taken_dialects = {name for other in others for name in other.all_dialects}
    taken_passes = {name for other in others for name in other.all_passes}
    return Universe(
        all_dialects={name: load for name, load in DIALECTS.items() if name not in taken_dialects},
        all_passes={name: load for name, load in PASSES.items() if name not in taken_passes},
    )


UNIVERSE = _our_universe()
