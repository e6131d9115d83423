"""The Python package, in an environment that has nothing else."""

import shutil
import sys

from support import PROGRAMS, ROOT, VERSION, assert_shrinks_a_list, assert_shrinks_a_program, run


def install_and_find_the_fault(requirement, **environment):
    run(sys.executable, "-m", "venv", "--without-pip", "env")
    python = "env/bin/python"
    pip = [sys.executable, "-m", "pip", "--python", python]
    run(*pip, "install", "--no-compile", requirement, **environment)

    assert_shrinks_a_list(python, shutil.copy(PROGRAMS / "find_fault.py", "."))
    assert_shrinks_a_program(python, shutil.copy(PROGRAMS / "stack.py", "."))
    facts = "vppart.__version__, metadata.version('vppart'), (files(vppart) / 'py.typed').exists()"
    imports = "import vppart; from importlib import metadata; from importlib.resources import files"
    assert run(python, "-c", f"{imports}; print({facts})").split() == [VERSION, VERSION, "True"]
    run(python, "-c", "import vppart._accelerator")


def test_from_a_wheel():
    (wheel,) = (ROOT / "build/wheel").glob("*.whl")
    install_and_find_the_fault(wheel)


def test_from_a_git_url(git_url, quick_cargo):
    install_and_find_the_fault(f"git+{git_url}", **quick_cargo)
