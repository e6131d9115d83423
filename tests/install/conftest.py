"""vppart as its users get it. Every test works in a temporary folder, outside the checkout."""

import shutil

import pytest

pytest.register_assert_rewrite("support")

from support import ROOT, VERSION, make, run  # noqa: E402

SCRATCH = ROOT / "build/install_tests"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests that share SCRATCH go to one worker."""
    for item in items:
        if {"git_url", "quick_cargo"} & set(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group("scratch"))


@pytest.fixture(autouse=True)
def _outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def lib(tmp_path_factory):
    """The library folder of an installation."""
    prefix = tmp_path_factory.mktemp("installed") / "my prefix"
    make("install", f"PREFIX={prefix}")
    return prefix / "lib"


@pytest.fixture(scope="session")
def unpacked(tmp_path_factory):
    """The archive of `make dist`, unpacked."""
    made, folder = tmp_path_factory.mktemp("dist"), tmp_path_factory.mktemp("unpacked")
    make("dist", f"DIST={made}")
    (archive,) = made.iterdir()
    run("tar", "-xzf", archive, cwd=folder)
    (top,) = folder.glob(f"vppart-{VERSION}-*")
    return top


@pytest.fixture(scope="session")
def git_url():
    """A repository with the files of the checkout as they are now, committed or not."""
    repository = SCRATCH / "vppart.git"
    shutil.rmtree(repository, ignore_errors=True)
    run("git", "init", "--bare", "--initial-branch=main", repository)
    git = ["git", f"--git-dir={repository}", f"--work-tree={ROOT}"]
    # The same files give the same commit, which cargo has then built already.
    signature = {
        f"GIT_{role}_{field}": value
        for role in ("AUTHOR", "COMMITTER")
        for field, value in [("NAME", "test"), ("EMAIL", ""), ("DATE", "2000-01-01T00:00Z")]
    }
    run(*git, "add", "--all", cwd=ROOT)
    commit = run(
        *git, "commit-tree", "-m", "Snapshot", run(*git, "write-tree").strip(), **signature
    )
    run(*git, "update-ref", "HEAD", commit.strip())
    return repository.as_uri()


@pytest.fixture(scope="session")
def quick_cargo():
    """An environment in which cargo builds vppart from nothing, but unoptimised and alone."""
    return {
        "CARGO_TARGET_DIR": SCRATCH / "target",
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": 0,
        "CARGO_PROFILE_RELEASE_CODEGEN_UNITS": 4,
    }
