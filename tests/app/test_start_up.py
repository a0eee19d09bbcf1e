import subprocess
import sys

INTERRUPTED_WHILE_LOADING = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(
    lambda event, about: event == "import" and about[0] == "typer"
    and signal.raise_signal(signal.SIGINT)
)
runpy.run_module("eigensheet", run_name="__main__")
"""


def test_ctrl_c_during_start_up_leaves_no_traceback():
    command = [sys.executable, "-c", INTERRUPTED_WHILE_LOADING, "list"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 130
    assert done.stderr.startswith("Interrupted") and "Traceback" not in done.stderr
