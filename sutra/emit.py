"""The earlier name of `sutra.backends.torch`."""

from sutra.base.aliases import alias

alias(__name__, "sutra.backends.torch", "sutra.backends", "sutra.backends.torch.printer")
