"""The command line."""

import gc
import io
import os
import sys

INTERRUPTED = 130
BROKEN_PIPE = 141


def main() -> None:
    # A run is short and builds one large graph, which the collector would only keep walking.
    gc.disable()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        from cdmer.cli.app import app

        app(prog_name="cdmer")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(BROKEN_PIPE)
    finally:
        gc.freeze()  # spares the last collection, at exit
