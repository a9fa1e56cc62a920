"""Small trees that every translator builds."""

from sutra.frontends.core.translate.trees import *
