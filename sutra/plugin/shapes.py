"""Between core types and the host's shapes (`sutra.base.signature`)."""

from sutra.frontends.core.model.shapes import *
