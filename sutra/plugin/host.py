"""Between a language's own types and the host: the types of parameters, and converting what is passed."""

from sutra.frontends.core.translate.host import *
