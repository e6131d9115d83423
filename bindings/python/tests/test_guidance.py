"""Constants from the code, features, and the corpus."""

import enum
import functools
import sys
import types

import pytest

import vppart
from vppart import binary, check, feature, integer, list_of, real, text
from vppart._constants import constants_of

AUTO = {"strategy": "auto", "seed": 1}
ADMIN_PORT = 8443
METHODS = frozenset({"PROPFIND", "MKCOL"})
changing = ["not a constant"]


class Kind(enum.Enum):
    HELLO = 0x7A31


class Server:
    MAGIC = b"\x89PNG"

    @functools.cache  # noqa: B019
    def route(self, verb, port):
        return 500 if verb == "PROPFIND" and port == 8443 else 200

    @property
    def limit(self):
        return 273.15


def test_a_keyword_and_a_port_are_found_together_and_shrunk():
    server = Server()
    inputs = text("verb"), integer("port", 0, 65535), list_of("rest", integer("n"))
    for seed in range(5):
        result = check(
            lambda verb, port, _: server.route(verb, port) < 500,
            *inputs,
            strategy="auto",
            seed=seed,
        )
        assert result.input == ("PROPFIND", 8443, [])


def test_constants_go_into_parts_of_an_input():
    assert check(lambda s: "<script>" not in s[1:], text("s"), **AUTO).input == ("a<script>",)
    assert check(lambda b: Server.MAGIC not in b, binary("b"), **AUTO).input == (b"\x89PNG",)
    assert check(lambda x: x != Server().limit, real("x", 0, 1e3), **AUTO).input == (273.15,)


def test_what_is_taken_for_a_constant():
    library = types.ModuleType("library")
    exec("def parse(s): return s.startswith('%PDF')\nUNUSED = 4711", vars(library))

    def property(verb, port):
        """A docstring is not one, nor is any other sentence."""
        changing.append(len(changing))
        return verb in METHODS or port in (ADMIN_PORT, Kind.HELLO) or library.parse(verb)

    found = constants_of(functools.partial(property, "verb"))
    assert found[:3] == [b"MKCOL", b"PROPFIND", b"8443"]
    assert b"31281" in found
    assert not {b"not a constant", b"4711", property.__doc__.encode()} & set(found)

    namespace = {"__name__": "user", "library": library}
    exec("def through_a_module(s): return library.parse(s)", namespace)
    assert constants_of(namespace["through_a_module"]) == [b"%PDF"]


def test_looking_for_constants_runs_none_of_the_users_code():
    class Proxy:
        def __getattribute__(self, name):
            raise AssertionError(f"{name} was looked up")

    proxy = Proxy()
    assert check(lambda n: proxy is not None, integer("n"), max_tests=20, **AUTO)


def test_a_tracer_stays_in_place_and_sees_every_call():
    calls, before = [], sys.gettrace()

    def property(n):
        return sys.gettrace() is tracer and sys.getprofile() is None

    def tracer(frame, event, argument):
        calls.extend([event] * (frame.f_code is property.__code__))

    sys.settrace(tracer)
    try:
        result = check(property, integer("n"), max_tests=50, **AUTO)
    finally:
        sys.settrace(before)
    assert result.passed
    assert len(calls) == 50


def test_given_constants_take_the_place_of_those_in_the_code():
    secret = "swordfish"[::-1]
    assert check(lambda s: s != secret, text("s"), constants=[secret], **AUTO).input == (secret,)
    assert check(lambda s: s != "PROPFIND", text("s"), constants=[], **AUTO)
    assert check(lambda s: s != "PROPFIND", text("s"), strategy="hunt", seed=1)
    for wrong in ["word", [None]]:
        with pytest.raises(TypeError, match="constants="):
            check(bool, text("s"), constants=wrong)


def opens(word):
    shared = next((i for i, c in enumerate([111, 112, 101, 110]) if word[i : i + 1] != chr(c)), 4)
    feature("shared", shared)
    return shared < 4


@pytest.mark.parametrize("place", [{}, {"workers": 2}, {"isolation": 60}])
def test_features_and_a_sample_guide_the_search(place, tmp_path):
    (tmp_path / "sample").write_text("ope")
    result = check(opens, text("s", max_size=6), corpus=tmp_path, max_tests=20_000, **AUTO, **place)
    assert result.input == ("open",)


def test_a_feature_needs_a_name_and_a_number():
    vppart.feature("outside a property")
    with pytest.raises(TypeError, match="not a number"):
        feature("name", "1")
    with pytest.raises(TypeError, match="not a string"):
        feature(1, 1)
