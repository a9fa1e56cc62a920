"""The earlier name of `sutra.backends.interpreter`."""

from sutra.base.aliases import alias

alias(__name__, "sutra.backends.interpreter")
