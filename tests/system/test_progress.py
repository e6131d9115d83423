"""The line that a lasting run shows on a terminal."""

import os
import pty
import re
import subprocess
import sys

PROGRAM = """
import time, vppart
vppart.check(lambda x: time.sleep(0.1), vppart.real("x"), name="slow", max_tests={tests})
"""


def start(tests, errors):
    command = [sys.executable, "-c", PROGRAM.format(tests=tests)]
    return subprocess.Popen(command, stderr=errors, env=os.environ | {"TERM": "xterm"})


def test_only_a_terminal_gets_it_and_it_is_erased():
    screen, terminal = pty.openpty()
    on_terminal, in_pipe = start(25, terminal), start(25, subprocess.PIPE)
    assert (on_terminal.wait(), in_pipe.communicate()[1]) == (0, b"")
    shown = os.read(screen, 1 << 16).decode()
    assert re.search(r'vppart: \d+ of 25 tests, 0:00:\d\d, "slow"', shown)
    assert shown.endswith("\r\x1b[K")
    assert "\n" not in shown
