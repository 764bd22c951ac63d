"""What is Singular's own: the declaration ring r = 7, (x, y), dp; and the way that it writes monomials."""

from collections.abc import Sequence
from itertools import pairwise, product
from math import prod

from ringlab.algebra.integers import abbreviate, prime_power
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.reading.printing import digits
from ringlab.reading.tokens import Token
from ringlab.reading.trees import Node
from ringlab.rings.presentation import Presentation
from ringlab.rings.text.notation import Written
from ringlab.rings.text.scope import Scope

_GLOBAL = {"lp", "rp", "ip", "dp", "Dp", "Ip", "wp", "Wp"}
_LOCAL = {"ls", "rs", "is", "ds", "Ds", "ws", "Ws"}
_DEFAULT_CHARACTERISTIC = 32003


def read_declaration(reader: Scope) -> Written:
    """What follows `ring r`, with the statement minpoly = ... if the coefficients need one."""
    position = reader.next.position
    if not reader.accept("="):
        default = Written(Presentation.galois_field(_DEFAULT_CHARACTERISTIC))
        return reader.adjoin(default, ["x", "y", "z"], position)
    with reader.placed(position), reader.using(None):
        scalars, parameter = _coefficients(reader)
        if reader.accept("["):
            names, local = _variables(reader), False
            reader.expect("]", "a comma or ']'")
        else:
            reader.expect(",", "a comma and the variables")
            names = _variable(reader)
            reader.expect(",", "a comma and the ordering")
            local = _is_local(reader)
        if parameter:
            scalars = _with_minpoly(reader, scalars, parameter)
    return reader.adjoin(Written(scalars), names, position, series=local)


def _coefficients(reader: Scope) -> tuple[Presentation, str]:
    """The coefficients, and the name of a parameter that awaits its minimal polynomial."""
    bracketed = reader.accept("(") is not None
    parameter = ""
    if reader.next.text in ("QQ", "real", "complex", "0"):
        raise InputError(
            "the ring is infinite: its coefficients have characteristic 0. "
            "Write p for that, and try several primes with rl.sweep(text, p=[2, 3, 5])"
        )
    if reader.accept_words("integer") or reader.accept_words("ZZ"):
        scalars = Presentation(_modulus(reader, bracketed))
    else:
        order = reader.integer(reader.expression() if bracketed else reader.factor(), "the characteristic")
        if bracketed and reader.accept(","):
            parameter = reader.expect("name", "the name of a parameter").text
        if not parameter and prime_power(order) != (order, 1):
            shown = abbreviate(order)
            raise InputError(
                f"in Singular, {shown} alone must be a prime: write (integer, {shown}) for Z/{shown}, "
                f"or ({shown}, a) for a field"
            )
        if bracketed and reader.next.kind == ",":
            raise InputError("the ring is infinite: it has several parameters")
        scalars = Presentation.galois_field(order)
    if bracketed:
        reader.expect(")")
    if scalars.degree > 1:
        return scalars.with_alias(parameter), ""
    return scalars, parameter


def _modulus(reader: Scope, bracketed: bool) -> int:
    """The modulus of ZZ/m, (integer, m) or (integer, p, k), after the first word. For Z itself it is 0."""
    numbers = []
    while reader.accept("/") or (bracketed and reader.accept(",")):
        numbers.append(reader.expression() if bracketed else reader.factor())
    if len(numbers) > 2:
        raise InputError("the coefficients are (integer, m) or (integer, p, k)")
    if not numbers:
        return 0
    return abs(reader.integer(Node("power", reader.next.position, tuple(numbers)), "the modulus"))


def _with_minpoly(reader: Scope, prime_field: Presentation, parameter: str) -> Presentation:
    """The field that the statement minpoly = ... defines, with the parameter as its generator."""
    while reader.accept(";"):
        pass
    if not reader.accept_words("minpoly ="):
        raise InputError(
            f"the ring is infinite, since {parameter} is transcendental: let minpoly = ...; follow"
        )
    with reader.using(Written(prime_field.adjoin([parameter]))):
        node = reader.expression()
    name, f = reader.polynomial(node, prime_field)
    (degree,) = max(f, default=(0,))
    if name != parameter or degree < 2:
        raise reader.error(f"minpoly must be a polynomial in {parameter} of degree 2 or more", node.position)
    field = Presentation.galois_ring(prime_field.modulus, degree)
    return field.with_polynomial([f.get((e,), 0) for e in range(degree + 1)]).with_alias(parameter)


def _variables(reader: Scope) -> list[str]:
    names = _variable(reader)
    while reader.accept(","):
        names += _variable(reader)
        require_within("variables", len(names), "the number of variables")
    return names


def _variable(reader: Scope) -> list[str]:
    """x, x(1), x(1..4), x(1..2)(1..3), or a list of those in brackets."""
    if reader.accept("("):
        with reader.nested():
            names = _variables(reader)
        reader.expect(")", "a comma or ')'")
        return names
    stem = reader.expect("name", "a variable").text
    ranges = []
    while reader.accept("("):
        low = high = reader.integer(reader.expression(), "an index")
        if reader.accept(".."):
            high = reader.integer(reader.expression(), "an index")
        require_within("variables", abs(high - low), "the number of variables")
        step = 1 if low <= high else -1
        ranges.append(range(low, high + step, step))
        require_within("variables", prod(map(len, ranges)), "the number of variables")
        reader.expect(")")
    return [stem + _subscript(indices) for indices in product(*ranges)]


def _is_local(reader: Scope) -> bool:
    """Whether the ordering makes the ring its localisation at the origin."""
    bracketed = reader.accept("(")
    blocks = set()
    while True:
        block = reader.expect("name", "an ordering, such as dp or ds")
        weights = []
        if reader.accept("("):
            weights = [reader.integer(node, "a weight") for node in reader.listing()]
            reader.expect(")")
        if block.text not in {*_GLOBAL, *_LOCAL, "c", "C"} or any(weight <= 0 for weight in weights):
            cause = "this ordering is not read: write dp for the polynomial ring, or ds for its localisation"
            raise reader.error(cause, block.position)
        blocks.add(block.text)
        if not (bracketed and reader.accept(",")):
            break
    if bracketed:
        reader.expect(")")
    if blocks & _LOCAL and blocks & _GLOBAL:
        raise InputError(
            "a mixed ordering is not read: write dp for the polynomial ring, or ds for its localisation"
        )
    return bool(blocks & _LOCAL)


def read_indices(reader: Scope) -> str:
    """Take the indices of a variable. x(1) is named x_1, and x(1)(2) and x(1,2) are x_{1,2}."""
    indices = []
    while reader.accept("("):
        indices += [reader.integer(node, "an index") for node in reader.listing()]
        reader.expect(")")
    return _subscript(indices)


def _subscript(indices: Sequence[int]) -> str:
    """Indices as the end of a name: nothing, _1 or _{1,2}."""
    joined = ",".join(map(digits, indices))
    if not joined:
        return ""
    return f"_{joined}" if joined.isdigit() else f"_{{{joined}}}"


def bracket_monomial(reader: Scope) -> None:
    """A monomial is one word, so that 2xy^2 is the square of 2xy, and 1/2y is half of y."""
    signs = []
    while sign := reader.accept("+", "-"):
        signs.append(sign)
    for shape in (["number", "/", "number", "name"], ["number", "/", "number"], ["number", "name"], ["name"]):
        word = [reader.peek(ahead) for ahead in range(len(shape))]
        is_joined = all(a.position + len(a.text) == b.position for a, b in pairwise(word))
        is_needed = "/" in shape or reader.peek(len(shape)).kind == "^"
        if [token.kind for token in word] == shape and is_joined and is_needed and reader.last.text:
            opening, closing = Token("(", "", word[0].position), Token(")", "", word[0].position)
            word = [reader.take() for _ in shape]
            if len(word) == 4:
                word[:3] = [opening, *word[:3], closing]
            reader.push(opening, *word, closing)
            break
    reader.push(*signs)
