"""The embedding that a source file asks for, for `Frontend.configure`."""

from sutra.frontends.core.translate.directives import *
