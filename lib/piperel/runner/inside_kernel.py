"""What runs in a kernel's own process: `python -m piperel.runner.inside_kernel PID SCRATCH ...`

The kernel does not outlive its runner. A runner that is killed cannot tidy up, and IPython's own watch misses a
death during its start.
"""

import gc
import json
import os
import shutil
import signal
import sys
import threading
import time
import warnings
from pathlib import Path
from typing import Any

from piperel import InputError
from piperel._paths import STATED_VARIABLE

REFUSAL = "refusal.json"  # in the kernel's scratch folder; Jupyter itself passes on only an error's text

_undo: list[warnings.catch_warnings] = []


def begin_case(stated: str) -> None:
    """Forget the last case, and keep the modules that it imported."""
    from IPython.core.interactiveshell import InteractiveShell

    os.environ[STATED_VARIABLE] = stated
    shell = InteractiveShell.instance()
    shell.events.register("post_run_cell", _record_refusal)  # which ignores a repeat
    if _undo:
        _undo.pop().__exit__(None, None, None)  # its filters, and its way to show a warning
        if "matplotlib.pyplot" in sys.modules:
            sys.modules["matplotlib.pyplot"].close("all")
        shell.reset(new_session=True)  # or the text of every cell is kept
        if shell.history_manager:
            shell.history_manager.db_input_cache.clear()  # which waits for a database that is switched off
        gc.collect()
        if not gc.get_freeze_count():
            gc.freeze()  # what is left is the libraries: searching them for garbage would take longer than a case
    _undo.append(warnings.catch_warnings())
    _undo[0].__enter__()


def _record_refusal(outcome: Any) -> None:
    if isinstance(error := outcome and outcome.error_in_exec, InputError):
        data = {key: getattr(error, key) for key in ("cause", "names", "fix", "advice", "standalone")}
        Path(os.environ["IPYTHONDIR"], REFUSAL).write_text(json.dumps(data, default=str), "utf-8")


def _follow(runner: int, scratch: str) -> None:
    while os.getppid() == runner:
        time.sleep(0.1)
    shutil.rmtree(scratch, ignore_errors=True)
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(0, signal.SIGKILL)  # with whatever the chapter has started
    os._exit(1)


if __name__ == "__main__":
    runner, scratch = sys.argv[1:3]
    del sys.argv[1:3]
    if os.name == "posix":  # on Windows, a launcher stands between the two
        threading.Thread(target=_follow, args=(int(runner), scratch), daemon=True).start()

    gc.set_threshold(50_000)  # importing and drawing make many objects and little garbage

    from ipykernel.kernelapp import launch_new_instance

    launch_new_instance()
