"""What every command owes the shell: results alone on stdout, short messages on stderr, and an exit status."""

from __future__ import annotations

import atexit
import io
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NoReturn

from sutra.base import plugins, process
from sutra.base.diagnostics import SutraError

FAILED = 1
INTERRUPTED = 130
CLOSED_PIPE = 141


def report(*messages: object) -> None:
    """Print messages for the user, after the results that came before them."""
    with suppress(OSError):
        sys.stdout.flush()
    for message in messages:
        print(message, file=sys.stderr, flush=True)


def write_lines(lines: Iterable[str]) -> None:
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


def write_output(output: str, text: str) -> None:
    """Write `text` to the file that `-o` names, or to standard output for `-`."""
    if output == "-":
        sys.stdout.write(text)
    else:
        with open(output, "w", encoding="utf-8", newline="\n") as file:
            file.write(text)


def start(command: Callable[[Sequence[str]], int], argv: Sequence[str] | None) -> int:
    """Run `command` and give its exit status. Without `argv`, it is this process's command, and ends it."""
    if argv is None:
        _as_process(lambda: command(sys.argv[1:]))
    return _guarded(lambda: command(argv))


def _guarded(command: Callable[[], int]) -> int:
    """Run `command` and give its exit status, with every way that it can end turned into a message."""
    _choose_encodings()
    with warnings.catch_warnings():
        warnings.showwarning = _show_warning
        warnings.simplefilter("ignore", DeprecationWarning)  # those are for developers
        try:
            status = command()
            sys.stdout.flush()
            return status
        except SystemExit as stop:  # argparse's: 0 after --help, 2 for a wrong command line
            return stop.code if isinstance(stop.code, int) else FAILED
        except KeyboardInterrupt:
            report("interrupted")
            return INTERRUPTED
        except BrokenPipeError:
            _drop_output()
            return CLOSED_PIPE
        except Exception as error:
            if plugins.wants_traceback():
                raise
            report(_describe(error))
            return FAILED


def _as_process(command: Callable[[], int]) -> NoReturn:
    """Run `command` as the whole of this process, without the costs that only a long-lived process should pay.

    Freeing torch's million objects one by one at exit would take a tenth of a short run.
    """
    process.own()
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed by the shell, as with >&-
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    status = _guarded(command)
    atexit._run_exitfuncs()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            stream.flush()
    if status == INTERRUPTED and sys.platform != "win32":
        # A shell script stops at Ctrl-C only if its command dies of the signal.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.raise_signal(signal.SIGINT)
    os._exit(status)


def _describe(error: Exception) -> str:
    if isinstance(error, SutraError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{f'{error.filename}: ' if error.filename else ''}error: {error.strerror}"
    if isinstance(error, MemoryError):
        return "error: out of memory"
    summary = str(error).strip().partition("\n")[0][:300]
    if package := plugins.culprit(error):
        return (
            f"error: the plugin '{package}' failed: {type(error).__name__}: {summary}\n"
            "Run again with SUTRA_TRACEBACK=1 to see where."
        )
    return (
        f"error: internal error: {type(error).__name__}: {summary}\n"
        "This is a bug in Sutra. Run again with SUTRA_TRACEBACK=1 for the details to report."
    )


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    report(getattr(message, "diagnostic", None) or f"warning: {message}")


def _choose_encodings() -> None:
    """Files and pipes get UTF-8 whatever the locale; a terminal gets escapes for what it cannot show."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="backslashreplace")


def _drop_output() -> None:
    """Nobody reads any more, so keep Python's last flush from complaining."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
