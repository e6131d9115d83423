"""Signatures and annotations. From Python 3.14 on, reading one evaluates it, which may fail."""

import inspect
import sys
from collections.abc import Callable
from typing import Any

if sys.version_info >= (3, 14):
    from annotationlib import Format, get_annotations

    _OF_SIGNATURE: dict[str, Any] = {"annotation_format": Format.FORWARDREF}
    _OF_ANNOTATIONS: dict[str, Any] = {"format": Format.FORWARDREF}
else:
    from inspect import get_annotations

    _OF_SIGNATURE: dict[str, Any] = {}
    _OF_ANNOTATIONS: dict[str, Any] = {}


def signature_of(
    function: Callable[..., object], *, follow_wrapped: bool = True
) -> inspect.Signature:
    """An annotation that cannot be evaluated is left as a forward reference."""
    return inspect.signature(function, follow_wrapped=follow_wrapped, **_OF_SIGNATURE)


def annotations_of(kind: type) -> dict[str, Any]:
    """Those of the class itself, likewise."""
    return get_annotations(kind, **_OF_ANNOTATIONS)
