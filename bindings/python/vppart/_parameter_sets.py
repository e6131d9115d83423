"""The files of a test that pytest runs once for each set of parameters."""

import hashlib
import os
import re
import shutil
from collections.abc import Callable
from pathlib import Path

from ._errors import Error
from ._naming import parameters_of_test
from ._options import RunOptions
from ._result import Result

__tracebackhide__ = True

_MAX_ID_CHARACTERS = 48
_JOURNAL_IS_TAKEN = re.compile("another property|in use by another run")


def run_with_own_files(
    run: Callable[[RunOptions], Result], options: RunOptions, *, is_named: bool, is_shared: bool
) -> Result:
    """Gives the running set of parameters a journal and a page that no other set writes.

    `is_named` says that the property's name is the user's, and so lacks the parameters.
    `is_shared` says that all sets are known to have these same options.
    """
    journal, page = options.get("journal"), options.get("html") if is_shared else None
    if not (journal or page) or (parameters := parameters_of_test()) is None:
        return run(options)
    options = options.copy()
    if page:
        shared_page = _path(page)
        options["html"] = own_page = _own(shared_page, parameters)
    if journal:
        result = _run_journalled(run, options, _path(journal), parameters, is_named, is_shared)
    else:
        result = run(options)
    if page and own_page.exists():
        shutil.copyfile(own_page, shared_page)
    return result


def _run_journalled(
    run: Callable[[RunOptions], Result],
    options: RunOptions,
    journal: Path,
    parameters: str,
    is_named: bool,
    is_shared: bool,
) -> Result:
    """The first set keeps the path as it was given, which may well be that set's alone."""
    own = _own(journal, parameters)
    # A journal knows its property by name, so it cannot tell the sets of a named one apart.
    if not own.exists() and not (is_named and (is_shared or not _claim(journal, parameters))):
        try:
            return run(options)
        except Error as error:
            if is_named or not _JOURNAL_IS_TAKEN.search(str(error)):
                raise
    return run({**options, "journal": own})


def _claim(journal: Path, parameters: str) -> bool:
    """Whether this set was the first to ask for the journal, in this session or an earlier one."""
    owner, mark = journal.with_name(f".{journal.name}.owner"), os.fsencode(parameters)
    try:
        owner.parent.mkdir(parents=True, exist_ok=True)
        with owner.open("xb") as file:
            file.write(mark)
    except OSError:
        return owner.is_file() and owner.read_bytes() == mark
    return True


def _path(given: str | os.PathLike[str]) -> Path:
    """The property may change the working folder."""
    return Path(os.fsdecode(given)).absolute()


def _own(path: Path, parameters: str) -> Path:
    # Some file systems ignore case.
    tag = re.sub(r"[^a-z0-9_.-]", "_", parameters.lower())[:_MAX_ID_CHARACTERS]
    if tag != parameters:
        tag += "-" + hashlib.sha256(os.fsencode(parameters)).hexdigest()[:12]
    return path.with_stem(f"{path.stem}-{tag}")
