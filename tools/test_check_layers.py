"""Runs check_layers.py on small crates."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).with_name("check_layers.py")
SOUND = {
    "lib.rs": "mod domain; mod runner; pub use {domain::Axis, runner::Runner};",
    "domain.rs": "pub struct Axis;",
    "runner/mod.rs": "mod a; mod b; mod c; use a::A; pub struct Runner;",
    "runner/a.rs": "use super::{Runner, b::{self, B}}; use crate::Axis;",
    "runner/b/mod.rs": "mod inner; use super::c::C;",
    "runner/b/inner.rs": "",
    "runner/c.rs": "",
}


def check(changes: dict[str, str]) -> tuple[int, list[str]]:
    """The exit status and the faults."""
    with tempfile.TemporaryDirectory() as folder:
        for name, code in (SOUND | changes).items():
            file = Path(folder, name)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(code)
        done = subprocess.run(
            [sys.executable, SCRIPT.resolve(), "."], cwd=folder, capture_output=True, text=True
        )
    assert not done.stderr, done.stderr
    return done.returncode, done.stdout.splitlines()[:-1]


class Layers(unittest.TestCase):
    def test_imports_that_point_down_or_to_a_parent_pass(self) -> None:
        assert check({}) == (0, [])

    def test_an_import_that_points_up_fails_in_any_spelling(self) -> None:
        for code in [
            "use crate::runner::Runner;",
            "use crate::{Error, Runner as Other};",
            "use super::runner::*;",
            "fn f() { crate::Runner::new(); }",
        ]:
            status, faults = check({"domain.rs": code})
            assert status == 1, code
            assert "domain.rs: domain uses runner, which is not below it" in faults, code

    def test_a_module_must_have_a_layer(self) -> None:
        status, [fault] = check({"extra.rs": ""})
        assert status == 1
        assert "extra is in no layer" in fault

    def test_a_circle_is_found_through_a_parent_and_from_within_a_child(self) -> None:
        for file, code, steps in [
            ("runner/c.rs", "use super::A;", ["a.rs uses b", "b/mod.rs uses c", "c.rs uses a"]),
            ("runner/b/inner.rs", "use crate::runner::a::A;", ["a.rs uses b", "inner.rs uses a"]),
        ]:
            status, [fault] = check({file: code})
            assert status == 1
            assert all(step in fault for step in steps), fault

    def test_comments_strings_and_unit_tests_do_not_count(self) -> None:
        code = """/// [`crate::Runner`]
fn f() { ('"', "crate::Runner", r#"" crate::Runner"#); }
#[cfg(test)]
mod tests {
    use crate::Runner;
}
"""
        assert check({"domain.rs": code, "runner/c_tests.rs": "use super::A;"}) == (0, [])


if __name__ == "__main__":
    unittest.main()
