"""The backslash escapes of string and character literals."""

from sutra.frontends.core.translate.escapes import *
