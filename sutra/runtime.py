"""The earlier name of `sutra.backends.torch.runtime`."""

from sutra.base.aliases import alias

alias(__name__, "sutra.backends.torch.runtime")
