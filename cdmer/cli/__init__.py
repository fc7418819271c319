"""The command line."""

import codecs
import gc
import io
import os
import sys

FAULT = 70
INTERRUPTED = 130
BROKEN_PIPE = 141


_IN_ASCII = str.maketrans(
    {
        "×": "*",
        "−": "-",
        "≥": ">=",
        "≤": "<=",
        "→": ">",
        "│": "|",
        "├": "|",
        "└": "`",
        "─": "-",
        "·": ".",
        "█": "#",
        "±": "+/-",
    }
)


def _nearest_ascii(problem: UnicodeError) -> tuple[str, int]:
    """For a console whose encoding lacks a character."""
    assert isinstance(problem, UnicodeEncodeError)
    text = problem.object[problem.start : problem.end].translate(_IN_ASCII)
    return text.encode("ascii", "replace").decode(), problem.end


def _report(problem: Exception) -> None:
    from cdmer.cli.console import say

    if isinstance(problem, MemoryError | OSError):
        say(f"error: cdmer cannot go on: {getattr(problem, 'strerror', None) or 'it is out of memory'}")
    else:
        say(f"error: this is a fault in cdmer, and no figure was given: {problem!r}")
        say("  = help: please report it with the project file; CDMER_DEBUG=1 shows the traceback")


def main() -> None:
    # The process is short, and leaves next to no cycles.
    gc.disable()
    codecs.register_error("cdmer", _nearest_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="cdmer")
    try:
        from cdmer.cli.app import app

        app(prog_name="cdmer")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(BROKEN_PIPE)
    except Exception as problem:
        if os.environ.get("CDMER_DEBUG"):
            raise
        _report(problem)
        sys.exit(FAULT)
    finally:
        gc.freeze()  # spares the last collection, at exit
