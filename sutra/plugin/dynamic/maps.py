"""Maps. One whose keys are known atoms is a `Record`, and costs nothing. Any other is a list of entries."""

from sutra.frontends.core.dynamic.maps import *
