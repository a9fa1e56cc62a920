"""Records: values with a name and named fields. One that is mutable or recursive is a heap object."""

from sutra.frontends.core.translate.records import *
