"""What follows a ring in square brackets: variables, power series, a group, or algebraic numbers."""

from dataclasses import replace
from itertools import takewhile

from ringlab.reading.languages import MACAULAY2, SINGULAR
from ringlab.reading.tokens import CLOSING, Token, depth_change
from ringlab.reading.trees import Node
from ringlab.rings.presentation import Presentation
from ringlab.rings.tensor_presentations import group_ring
from ringlab.rings.text.algebraic_numbers import with_letter, with_number
from ringlab.rings.text.groups import read_group, starts_group
from ringlab.rings.text.notation import Written
from ringlab.rings.text.scope import Scope
from ringlab.rings.text.variables import read_variables

# The options of a Macaulay2 ring that change neither its elements nor their products.
_HARMLESS_OPTIONS = {"MonomialOrder", "MonomialSize", "Degrees", "DegreeRank", "Heft", "Join", "DegreeMap"}


def read_brackets(reader: Scope, base: Written) -> Written:
    """The base with what the square brackets adjoin to it."""
    position = reader.expect("[").position
    inside = _inside(reader)
    if reader.accept("["):
        written = reader.adjoin(base, _names(reader), position, series=True)
        reader.expect("]", "a comma or ']]'")
    elif _is_group(reader, inside):
        written = with_group(reader, base, read_group(reader), position)
    elif _has_expressions(inside):
        written = _with_expressions(reader, base, inside)
    elif (
        len(inside) == 1 and inside[0].kind == "name" and not reader.announced and not _declares_only(reader)
    ):
        name = reader.with_index_values(reader.take().text)
        with reader.placed(position):
            written = reader.declare(with_letter(reader.coefficients(base, [name]), name), [name])
    else:
        written = reader.adjoin(base, _names(reader), position)
        _skip_options(reader)
    reader.expect("]", "a comma or ']'")
    return written


def with_group(reader: Scope, base: Written, orders: list[int], position: int) -> Written:
    names, reader.announced = reader.announced, []
    with reader.placed(position):
        # Adjoining nothing settles what any variable would: a change of field, or a power series ring.
        base = reader.coefficients(base, names).adjoin([])
        presentation = group_ring(base.presentation, orders, names)
    newest = presentation.variables[-len(orders) :]
    return reader.declare(replace(base, presentation=presentation, newest=newest), newest)


def _declares_only(reader: Scope) -> bool:
    """Whether [i] and [C4] can only declare variables."""
    return reader.language in (SINGULAR, MACAULAY2)


def _names(reader: Scope) -> list[str]:
    if reader.announced and reader.next.kind == "]":
        names, reader.announced = reader.announced, []
        return names
    return read_variables(reader)


def _inside(reader: Scope) -> list[Token]:
    """The tokens up to the closing bracket, which are left to read."""
    tokens: list[Token] = []
    depth = 0
    while (token := reader.peek(len(tokens))).kind != "end":
        depth += depth_change(token)
        if depth < 0:
            break
        tokens.append(token)
    return tokens


def _has_expressions(inside: list[Token]) -> bool:
    """Whether the brackets hold more than names. The numbers in an option do not count."""
    before_options = takewhile(lambda token: token.kind != "=>", inside)
    return any(token.kind in ("√", "÷", "±", "number") for token in before_options)


def _is_group(reader: Scope, inside: list[Token]) -> bool:
    """[C4] is a group, unless the text goes on to use C4 as a variable."""
    if not starts_group(reader) or _declares_only(reader):
        return False
    if len(inside) > 1:
        depth = 0
        for token in inside:
            depth += depth_change(token)
            if depth == 0 and token.kind in (",", "..", "…"):
                return False
        return True
    ahead, in_declaration = 2, False
    while (token := reader.peek(ahead)).kind != "end":
        if token.kind in ("[", "]"):
            in_declaration = token.kind == "[" and reader.peek(ahead - 1).kind not in ("(", ",", "=")
        elif inside[0].text in token.text and not in_declaration and _in_relation(reader, ahead):
            return False
        ahead += 1
    return True


def _in_relation(reader: Scope, ahead: int) -> bool:
    """False for the second Z_2 in Z_4[Z_2] x Z_2, which is a ring."""
    before = reader.peek(ahead - 1)
    return before.kind not in ("×", "⊕", "⊗") and before.text not in ("x", "X")


def _skip_options(reader: Scope) -> None:
    while reader.next.kind == "," and reader.peek(2).kind == "=>":
        _, option, _ = reader.take(), reader.take(), reader.take()
        depth = 0
        while depth or reader.next.kind not in (",", "]"):
            depth += depth_change(reader.take())
        if option.text not in _HARMLESS_OPTIONS:
            cause = f"the option {option.text} is not read, since it may change the ring"
            raise reader.error(cause, option.position)


def _with_expressions(reader: Scope, base: Written, inside: list[Token]) -> Written:
    """Algebraic numbers, as in [√2, i], or variables with their inverses, as in [x, x^-1] and [x^{±1}]."""
    written = reader.coefficients(base, [token.text for token in inside if token.kind == "name"])
    while True:
        position = reader.next.position
        with reader.placed(position):
            if name := _accept_laurent(reader):
                written = replace(written.adjoin([name]), laurent=(*written.laurent, name))
            else:
                # With i as the only variable, the reader reads roots and splits no other word.
                with reader.using(Written(Presentation(0, variables=("i",)))):
                    node = reader.expression()
                written = _with_expression(reader, written, node)
        if not reader.accept(","):
            return reader.declare(written, written.presentation.variables[len(base.presentation.variables) :])


def _accept_laurent(reader: Scope) -> str:
    """Take x^{±1}, x^±1 or x^{±}, and give the name."""
    if reader.peek(1).kind != "^" or "±" not in (reader.peek(2).kind, reader.peek(3).kind):
        return ""
    name = reader.expect("name", "a variable").text
    reader.take()
    opening = reader.accept("{", "(")
    reader.expect("±")
    reader.accept_words("1")
    if opening:
        reader.expect(CLOSING[opening.kind])
    return name


def _with_expression(reader: Scope, written: Written, node: Node) -> Written:
    if node.kind == "name" and not node.value:
        return with_letter(written, node.name)
    inverted = _inverted(reader, node)
    if inverted in written.presentation.variables:
        return replace(written, laurent=(*written.laurent, inverted))
    return with_number(reader, written, node)


def _inverted(reader: Scope, node: Node) -> str:
    """The name x, if the node is x^-1 or 1/x."""
    if node.kind == "power" and reader.integer(node.parts[1], "an exponent") == -1:
        return node.parts[0].name
    if [part.kind for part in node.parts] == ["number", "inverse"] and node.parts[0].value == 1:
        return node.parts[1].parts[0].name
    return ""
