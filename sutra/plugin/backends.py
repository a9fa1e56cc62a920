"""For another way to run programs, which `sutra.compile` takes as `backend=`."""

from sutra.backends.base import Backend, Job, Runner, in_row, wrong_argument
from sutra.backends.signatures import public_signatures
from sutra.base.diagnostics import RunError
from sutra.base.signature import Signature

__all__ = ["Backend", "Job", "RunError", "Runner", "Signature", "in_row", "public_signatures", "wrong_argument"]
