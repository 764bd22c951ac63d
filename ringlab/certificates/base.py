"""What every certificate can do, and its JSON."""

from __future__ import annotations

import dataclasses
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, wraps
from types import NoneType, UnionType
from typing import Any, ClassVar, dataclass_transform, get_args, get_origin, get_type_hints

from ringlab.budget import checkpoint
from ringlab.errors import CertificateError, InputError, LimitError, UnverifiedError
from ringlab.files import FilePath, suffix_of, write_file
from ringlab.jsonfiles import Json, json_text, typed
from ringlab.markup import html_lines, shorten
from ringlab.rings import Coset, Element, Ideal, Ring, as_ring
from ringlab.rings.printed import read_element, read_ring
from ringlab.rings.suggestions import Guessable
from ringlab.stored import storable
from ringlab.typesetting import latex_text

_KINDS: dict[str, type[Certificate]] = {}
_FRACTION = r"-?[0-9]{1,4000}(/[1-9][0-9]{0,4000})?"

OPTIONAL = {"optional": True}
"""Marks a field that the JSON leaves out while it is None."""
NOT_STORED = {"json": None}
"""Marks a field that is not in the JSON, and that holds the ring for which the record was read."""


def require(condition: object, failure: str) -> None:
    """One condition of a check."""
    if not condition:
        raise CertificateError(failure)


def _taking_text(check: Callable[[Any, Ring], None]) -> Any:
    @wraps(check)
    def checked(self: Certificate, ring: Ring | str | None = None) -> None:
        check(self, self._named_ring() if ring is None else as_ring(ring))

    return checked


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
class Certificate(Guessable, ABC):
    """Evidence for some properties of a ring. Each kind is a frozen dataclass, whose fields are its JSON."""

    kind: ClassVar[str]
    _noun, _symbol = "a certificate", "certificate"
    _is_trusted = False
    """Whether a search found it, or it has passed its check."""

    def __init_subclass__(cls) -> None:
        """Register the kind for `from_dict`, and let `check` take a ring's text, or by default its own."""
        if "kind" in cls.__dict__:
            _KINDS[cls.kind] = cls
        if cls.__module__.startswith("ringlab."):
            # `==`, `hash` and `repr` are written once below, which makes the import quicker.
            dataclasses.dataclass(frozen=True, eq=False, repr=False)(cls)
            if "kind" in cls.__dict__:
                storable(f"certificate {cls.kind}")(cls)
        if "check" in cls.__dict__:
            cls.check = _taking_text(cls.check)  # type: ignore[method-assign]

    def _stored(self: Any) -> dict[str, Any]:
        stored = (field.name for field in dataclasses.fields(self) if field.metadata != NOT_STORED)
        return {name: getattr(self, name) for name in stored}

    def __eq__(self, other: object) -> bool:
        return self._stored() == other._stored() if type(other) is type(self) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._stored().values()))

    def __repr__(self) -> str:
        shown = (f"{name}={value!r}" for name, value in self._stored().items())
        return f"{type(self).__name__}({', '.join(shown)})"

    @abstractmethod
    def facts(self) -> dict[str, bool]:
        """The properties that it proves or refutes, if it passes `check`."""

    @abstractmethod
    def check(self, ring: Ring) -> None:
        """Raise `CertificateError` at the first condition that fails in this ring."""

    @abstractmethod
    def _explain(self) -> list[str]:
        """The evidence as lines of mathematics, given that it passes `check`."""

    def explain(self) -> list[str]:
        """The evidence as lines of mathematics. A certificate of your own is checked first.

        >>> import ringlab as rl
        >>> x, y = rl.ring("R_APX").gens
        >>> rl.MagicSquare(x, y, y, y).explain()[0]
        'not a proof: c*d is not 0 in the magic square'
        """
        doubt = self._doubt()
        if doubt is None:
            return self._explain()
        return [doubt, shorten(json_text(self.to_dict(), indent=None), 1000)]

    def _trust(self) -> None:
        object.__setattr__(self, "_is_trusted", True)

    def _doubt(self) -> str | None:
        """Why it cannot be shown as a proof, or None if it can."""
        if self._is_trusted:
            return None
        try:
            ring = self._own_ring()
            if ring is None:
                return "not checked: it does not say which ring it is about. Call its check(ring)"
            self.check(ring)
        except (CertificateError, InputError) as error:
            return f"not a proof: {error}"
        except (LimitError, UnverifiedError) as error:
            return f"not checked: {error}"
        self._trust()
        return None

    def _own_ring(self) -> Ring | None:
        """The ring of its first element or ideal. The fields after a ring are about that other ring."""
        first = next((part for part in contents(self) if isinstance(part, Element | Ideal | Ring)), None)
        return first.ring if isinstance(first, Element | Ideal) else None

    def to_dict(self) -> dict[str, Any]:
        """The JSON of the certificate: its `kind` and its fields."""
        return {"kind": self.kind, **encode_fields(self)}

    def _named_ring(self) -> Ring:
        if (ring := self._own_ring()) is None:
            raise InputError(f"this {self.kind} does not say which ring it is about: call its check(ring)")
        return ring

    def save(self, path: FilePath) -> None:
        """Write it with its ring, as JSON that `ringlab verify` checks, or `latex` if the suffix is .tex."""
        if suffix_of(path) == ".tex":
            write_file(path, self.latex() + "\n")
            return
        write_file(path, json_text({"ring": str(self._named_ring()), "certificate": self.to_dict()}) + "\n")

    @staticmethod
    def from_dict(data: object, ring: Ring) -> Certificate:
        """Read a certificate about `ring`. Reading does not check it."""
        certificate: Certificate = decode(Certificate, data, as_ring(ring), "the certificate")
        return certificate

    def _repeats(self) -> str | None:
        """The part of the search that its own check runs again, so that a fault there could reach both."""
        return None

    def _require_printed(self) -> None:
        """Raise `InputError` unless any text that was read is as ringlab prints it."""

    def _require_ring(self, ring: Ring, *parts: Element | Ideal | Coset) -> None:
        if not all(isinstance(part, Element | Ideal | Coset) for part in parts):
            raise InputError(f"a {self.kind} is made of elements: call the ring on each text or number first")
        require(all(part.ring == ring for part in parts), f"the {self.kind} was made for another ring")

    def latex(self) -> str:
        r"""The evidence as lines of LaTeX. It needs amsmath and amssymb.

        >>> import ringlab as rl
        >>> print(rl.is_lineal("Z/4").certificate.latex())
        $\mathrm{Ann}(1) \subset \mathrm{Ann}(2) \subset \mathrm{Ann}(0)$
        """
        return " \\\\\n".join(map(latex_text, self.explain()))

    def __str__(self) -> str:
        return "\n".join(self.explain())

    def _repr_html_(self) -> str:
        return html_lines(self.explain())


def contents(value: object) -> Iterator[object]:
    """A certificate or one of its fields, and then what it holds, in the order of the JSON."""
    yield value
    if isinstance(value, tuple | list):
        for item in value:
            if isinstance(item, int):  # Exponents and weights are many, and hold nothing.
                break
            yield from contents(item)
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            yield from contents(getattr(value, field.name))


def _key(field: dataclasses.Field[Any]) -> str:
    return str(field.metadata.get("json", field.name))


def encode_fields(record: Any) -> dict[str, Any]:
    data = {}
    for field in dataclasses.fields(record):
        value = getattr(record, field.name)
        if field.metadata == NOT_STORED or (field.metadata == OPTIONAL and value is None):
            continue
        data[_key(field)] = encode(value)
    return data


def encode(value: Any) -> Any:
    """A field as JSON."""
    if isinstance(value, Certificate):
        return value.to_dict()
    if isinstance(value, Element | Ring | Fraction):
        return str(value)
    if isinstance(value, Ideal):
        return encode(value.generators)
    if isinstance(value, Coset):
        return {"representative": str(value.representative), "ideal": encode(value.ideal)}
    if isinstance(value, tuple | list):
        return [encode(item) for item in value]
    return encode_fields(value) if dataclasses.is_dataclass(value) else value


def decode(hint: Any, data: Any, ring: Ring, where: str) -> Any:
    """The value of a type from its JSON. Anything malformed is a `CertificateError` that says where."""
    checkpoint()
    if get_origin(hint) is UnionType:
        return _decode_union(get_args(hint), data, ring, where)
    if get_origin(hint) is tuple:
        return _decode_tuple(get_args(hint), data, ring, where)
    if hint in (int, bool, str):
        return typed(data, hint, where)
    if hint is Fraction:
        require(re.fullmatch(_FRACTION, str(data)), f"{where} must be a fraction")
        return Fraction(str(data))
    if hint in (Element, Ring):
        return _decode_text(hint, data, ring, where)
    if hint is Ideal:
        return ring.ideal(*decode(tuple[Element, ...], data, ring, where))
    data = typed(data, Json, where)
    if hint is Coset:
        representative = decode(Element, data.get("representative"), ring, where)
        return Coset(representative, decode(Ideal, data.get("ideal"), ring, where))
    if issubclass(hint, Certificate):
        hint = _class_of_kind(data.get("kind"), hint, where)
    return _decode_record(hint, data, ring, where)


def _decode_union(options: tuple[Any, ...], data: Any, ring: Ring, where: str) -> Any:
    """Read the data as the first option that fits. If none does, the first option gives the error."""
    if data is None and NoneType in options:
        return None
    types = [option for option in options if option is not NoneType]
    for option in types:
        if type(data) is option:
            return decode(option, data, ring, where)
        if isinstance(data, dict) and hasattr(option, "kind") and option.kind == data.get("kind"):
            return decode(option, data, ring, where)
    return decode(types[0], data, ring, where)


def _decode_tuple(hints: tuple[Any, ...], data: Any, ring: Ring, where: str) -> tuple[Any, ...]:
    data = typed(data, list, where)
    if hints[-1] is ...:
        hints = hints[:1] * len(data)
    require(len(hints) == len(data), f"{where} must have {len(hints)} members")
    return tuple(decode(hint, item, ring, where) for hint, item in zip(hints, data, strict=True))


def _decode_text(hint: Any, data: Any, ring: Ring, where: str) -> Element | Ring:
    text = decode(str, data, ring, where)
    try:
        return read_element(ring, text) if hint is Element else read_ring(text)
    except InputError as error:
        raise CertificateError(f"{where} cannot be read: {error}") from None


def _class_of_kind(kind: object, expected: type[Certificate], where: str) -> type[Certificate]:
    if isinstance(kind, str) and kind in _KINDS and issubclass(_KINDS[kind], expected):
        return _KINDS[kind]
    raise CertificateError(f"{where} cannot be of the kind {shorten(repr(kind))}")


_hints = cache(get_type_hints)


def _decode_record(record: Any, data: dict[str, Any], ring: Ring, where: str) -> Any:
    """A dataclass from a JSON object, field by field. Only a field with a default may be missing."""
    values = {}
    for field in dataclasses.fields(record):
        if field.metadata == NOT_STORED:
            values[field.name] = ring
            continue
        if _key(field) not in data:
            require(field.default is not dataclasses.MISSING, f"{where} lacks {_key(field)!r}")
            continue
        value = decode(_hints(record)[field.name], data[_key(field)], ring, f"{_key(field)!r} of {where}")
        values[field.name] = value
        if isinstance(value, Ring):  # The fields after a ring are about that ring.
            ring = value
    try:
        read = record(**values)
        if isinstance(read, Certificate):
            read._require_printed()
        return read
    except InputError as error:
        raise CertificateError(f"{where}: {error}") from None
