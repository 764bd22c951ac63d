"""One ring or other value as people write it: on a keyboard, in LaTeX, or in a statement of a script."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

from ringlab.algebra.integers import prime_power
from ringlab.budget import checkpoint, require_within
from ringlab.errors import AmbiguityError, InputError, ParseError
from ringlab.markup import shorten
from ringlab.reading.languages import GAP, MACAULAY2, MAGMA, PAPER, SAGE, SINGULAR, Script
from ringlab.reading.syntax import factorisations
from ringlab.reading.tokens import CLOSING, Token, name_key
from ringlab.reading.trees import Node
from ringlab.rings.presentation import Presentation
from ringlab.rings.text import constructors, functions, singular, values
from ringlab.rings.text.brackets import read_brackets, with_group
from ringlab.rings.text.groups import at_named_group, read_group, read_group_factor, starts_group
from ringlab.rings.text.notation import Written, program_tensor, tensor
from ringlab.rings.text.scalars import read_scalars
from ringlab.rings.text.scope import MAXIMAL, Scope
from ringlab.rings.text.sums_of_copies import read_copies, starts_copies
from ringlab.rings.text.values import Fraction, Group, Listing, Opaque, Rings, Value

_QUOTIENT_METHODS = ("quotient", "quo", "quotient_ring", "quotient_by_principal_ideal")
_COEFFICIENTS = re.compile(r"(?:ZZ?|FF?|GF)_?[0-9]*")
_NOT_COMPUTED = ("==", "!=", "%", "//")


class RingReader(Scope):
    """Reads by recursive descent. What may follow a value depends on its type: a ring takes suffixes, such
    as [x] and /I, then tensor products, then direct products."""

    def __init__(
        self, script: Script, named: Mapping[str, Callable[[], list[Written]]], field: Presentation | None
    ) -> None:
        """`named` reads the ring of each name in a catalog."""
        super().__init__(script, field)
        self.named = {name_key(name): (name, read) for name, read in named.items()}
        self._factors_before = 0

    # Values of any type.

    def expression(self) -> Node:
        """A comparison, a remainder or a floor division is a question, which is not answered."""
        sides = [super().expression()]
        sign = self.next
        while self.accept(*_NOT_COMPUTED):
            sides.append(super().expression())
        return (
            sides[0] if len(sides) == 1 else self.leaf(functions.question(self, sign, sides), sign.position)
        )

    def factor(self) -> Node:
        if self.language is SINGULAR:
            singular.bracket_monomial(self)
        return super().factor()

    def atom(self) -> Node:
        """A name is, in this order: a named value, a generator, a function, a run of generators, a ring."""
        kind, text, position = self.next
        if (kind == "number" or self._at_generator(text)) and self.peek(1).kind != ".":
            return super().atom()  # Nearly all of a long relation is such atoms.
        with self.placed(position):
            value = self._value_by_name() if self.next.kind == "name" else None
            if value is None:
                node = self._other_atom()
                if node.kind != "value" and not (self.next.kind == "." and self.peek(1).kind == "name"):
                    return node
                value = self.evaluate(node)
                if isinstance(value, Rings) and node.bracketed:
                    value = Rings([replace(summand, bracketed=True) for summand in value.summands])
                if isinstance(value, Fraction):
                    value = value._replace(bracketed=node.bracketed)
            value = self._with_members(value)
            if isinstance(value, Rings) and self.reads_rings:
                value = self._product_from(value)
        return self.leaf(value, position)

    def _at_generator(self, word: str) -> bool:
        if self.next.kind != "name" or word in self.values:
            return False
        return word in self.variables and self.with_index_values(word) == word

    def _other_atom(self) -> Node:
        token = self.next
        if self.accept("string"):
            return Node("string", token.position, name=token.text)
        if self.language is MAGMA and self.accept("#"):
            return self.leaf(functions.question(self, token._replace(text="Size"), [self.factor()]), 0)
        if token.kind == "÷" and self.reads_rings and self._starts_ring(1):
            return self.leaf(Rings(self.primary()), token.position)
        if token.kind == "[" or (token.kind == "{" and self.language is MACAULAY2):
            self.take()
            with self.nested():
                members = [] if self.next.kind in ("]", "}") else self.listing()
            self.expect(CLOSING[token.kind], f"an operator, a comma or {CLOSING[token.kind]!r}")
            return Node("tuple", token.position, tuple(members), square=token.kind == "[")
        return super().atom()

    def _value_by_name(self) -> Value | None:
        """Read what begins with the next word, unless that is made of generators or not known."""
        word, following = self.next, self.peek(1).kind
        name = self.with_index_values(word.text)
        stem = re.split(r"[\[_]", name)[0]
        if name in self.values:
            self.take()
            return self._called(self.values[name])
        self.push(self.take()._replace(text=name))
        if name in self.variables:
            return None
        owner = self.values.get(stem)
        if isinstance(owner, Listing) and name.startswith(f"{stem}["):
            self.push_text(name.removeprefix(stem), self.take().position)
            return owner
        if self.language is MACAULAY2 and isinstance(owner, Rings) and re.fullmatch(r"\w+?_[0-9]{1,9}", name):
            variables = Listing(functions.generators_of(self.single(owner.summands)))
            return functions.member(variables, int(self.take().text.removeprefix(f"{stem}_")), 0)
        with self.nested():
            return self._function(self.next, following)

    def _function(self, word: Token, following: str) -> Value | None:
        """Read a function, a question, a group or a ring, if the next word begins one."""
        name = word.text
        if name in functions.FUNCTIONS and following in functions.STARTS_ARGUMENT:
            return functions.FUNCTIONS[self.take().text](self)
        is_run = next(factorisations(name, self.variables), None) is not None and name != "ZZ"
        if functions.is_question(name) and (not is_run or self.language is not PAPER):
            self.take()
            bare = following in functions.STARTS_ARGUMENT and following != "("
            subjects = [self.expression()] if bare else functions.read_arguments(self).positional
            return functions.question(self, word, subjects)
        if self.language is GAP and name == "Z" and following == "(":
            self.take()
            return functions.primitive_element(self)
        if (
            self.language is SINGULAR
            and following == "("
            and any(x.startswith(f"{name}_") for x in self.variables)
        ):
            self.take()
            self.push(word._replace(text=name + singular.read_indices(self)))
            return None
        if (is_run and name != "GF") or self.at_root():
            return None
        if self.reads_rings and at_named_group(self):
            return Group(read_group(self))
        if self.reads_rings or following == "(" or name in ("Z", "ZZ"):
            if (summands := self._ring_by_name(self.take())) is not None:
                return Rings(summands)
            self.push(word)
        if following == "(" and name != MAXIMAL and (self.reads_rings or self.language is not PAPER):
            raise InputError(
                f"the function {shorten(name)} is not known: write out its result, or leave it out"
            )
        return None

    def _called(self, value: Value) -> Value:
        """A name before a bracket is a call. Only a ring can be called, and a number is a factor."""
        if self.next.kind != "(" or (isinstance(value, Fraction) and value.integer is not None):
            return value
        if not isinstance(value, Rings):
            raise AmbiguityError("f(...) may be a value of f or a product: write out the value, or f*(...)")
        return value if self._at_group() else functions.converted(self, self.single(value.summands))

    def check_adjacent(self, before: Node, after: Token, node: Node) -> None:
        super().check_adjacent(before, after, node)
        if before.kind == "power" and not before.bracketed and node.kind == "number" and after.kind != "(":
            cause = "this number may be part of the exponent: write x^{2n}, or n*x^2"
            raise AmbiguityError.at(cause, self.text, after.position)
        is_number = before.kind == "number" or not after.text
        if after.kind == "(" and self.language is not PAPER and not is_number:
            cause = f"in {self.language.name} this is a call, which is not read: write * for a product"
            raise self.error(cause, after.position)

    def _with_members(self, value: Value) -> Value:
        """A value with what binds tightly to it: P.1, P.gens(), L[0]."""
        while True:
            checkpoint()
            dot = self.next.kind == "."
            if dot and self.peek(1).kind == "name" and self.language in (SAGE, PAPER):
                self.take()
                value = self._method(value, self.take())
            elif (
                dot
                and self.peek(1).kind == "number"
                and isinstance(value, Rings)
                and self.language is not PAPER
            ):
                self.take()
                index = self.integer(super().atom(), "the number of a generator")
                variables = Listing(functions.generators_of(self.single(value.summands)))
                value = functions.member(variables, index, self.language.first_index)
            elif isinstance(value, Listing) and self.accept("["):
                index = self.integer(self.expression(), "an index")
                self.expect("]")
                value = functions.member(value, index, self.language.first_index)
            else:
                return value

    def _method(self, owner: Value, word: Token) -> Value:
        with self.placed(word.position):
            if not isinstance(owner, Rings) or word.text not in (*_QUOTIENT_METHODS, "extension"):
                return functions.method(self, owner, word)
            base = self.single(owner.summands)
            self.expect("(")
            if word.text != "extension":
                return Rings([constructors.read_quotient_arguments(self, base)])
            with self.using(None):
                return Rings([constructors.extension(self, base, functions.rest_of_arguments(self))])

    def undeclared(self, node: Node, known: Sequence[str]) -> ParseError:
        if self.within is None and (not known or node.name[0].isupper()):
            return self.error(self._no_such_ring(node.name), node.position)
        return super().undeclared(node, known)

    # Rings.

    def product(self) -> list[Written]:
        position = self.next.position
        return self._as_ring(self._product_from(Rings(self.primary())), position)

    def _as_ring(self, value: Value, position: int) -> list[Written]:
        if not isinstance(value, Rings):
            with self.placed(position):
                raise values.unsuited(value, "a ring")
        return value.summands

    def _product_from(self, first: Rings) -> Value:
        value = self._tensor_from(first)
        while isinstance(value, Rings) and self._accept_times():
            position, outer = self.next.position, self._factors_before
            self._factors_before = len(value.summands)
            more = self._as_ring(self._tensor_from(Rings(self.primary())), position)
            value, self._factors_before = Rings(value.summands + more), outer
            require_within("variables", len(value.summands), "the number of summands")
        return value

    def _accept_times(self) -> bool:
        if self.next.kind == "*":
            return self._starts_ring(1) and bool(self.take())
        return bool(self.accept("×", "⊕")) or self.accept_cross()

    def _starts_ring(self, ahead: int) -> bool:
        """Whether a ring seems to begin so many tokens ahead, and not a number, a polynomial or an ideal."""
        while self.peek(ahead).kind in ("(", "{"):
            ahead += 1
        word = self.peek(ahead)
        if word.text in self.values:
            return isinstance(self.values[word.text], Rings) and self.peek(ahead + 1).kind != "."
        is_run = next(factorisations(word.text, self.variables), None) is not None
        return word.kind == "name" and not is_run and word.text not in (*functions.FUNCTIONS, MAXIMAL)

    def _tensor_from(self, first: Rings) -> Value:
        value = self._with_suffixes(first)
        while isinstance(value, Rings) and (self.next.kind == "⊗" or self._at_program_tensor()):
            left, sign = self.single(value.summands), self.take()
            over = self._tensor_subscript(left)
            right = self.single(self._as_ring(self._with_suffixes(Rings(self.primary())), sign.position))
            with self.placed(sign.position):
                product = tensor(left, right, over) if sign.kind == "⊗" else program_tensor(left, right)
            value = Rings([self.declare(product)])
        return value

    def _at_program_tensor(self) -> bool:
        """Whether Macaulay2's R ** S comes next, and not a power."""
        return (
            self.next.kind == "^" and self.text.startswith("**", self.next.position) and self._starts_ring(1)
        )

    def _tensor_subscript(self, left: Written) -> Presentation | None:
        """The ring in the subscript of ⊗, if any. A k without a value is the field of the left side."""
        if self.next.kind != "name" or not self.next.text.startswith("_"):
            return None
        word = self.take()
        name = word.text[1:]
        if name in ("k", "K", "F") and name not in self.values:
            return left.presentation.scalars
        if name:  # In braces, the name cannot run on into the ring that follows.
            self.push_text(f"{{{name}}}", word.position)
        return self.single(self.primary()).presentation

    def _with_suffixes(self, value: Value) -> Value:
        """A ring with its powers, brackets, quotients and methods, from left to right."""
        while isinstance(value := self._with_members(value), Rings):
            position = self.next.position
            with self.placed(position):
                if self.next.kind == "^" and not self._at_program_tensor():
                    value = self._copies(value.summands)
                elif self.language is PAPER and starts_copies(self):
                    return Rings([read_copies(self, self.single(value.summands))])
                elif (read := self._suffix()) is not None:
                    value = Rings([read(self.single(value.summands))])
                else:
                    break
        return value

    def _copies(self, summands: list[Written]) -> Value:
        """R^3 and R^{⊗3}. For a program, R^3 is a module."""
        sign = self.take()
        is_tensor = "⊗" in (self.next.kind, self.peek(1).kind)
        if is_tensor:
            opening = self.accept("{", "(")
            self.expect("⊗")
            if opening:
                self.push(opening)
        with self.using(None):
            copies = self.integer(self.factor(), "the number of copies")
        if copies < 1:
            raise InputError("the number of copies is at least 1: with none this is the zero ring")
        if not is_tensor and self.language is not PAPER:
            cause = (
                f"in {self.language.name} this is a free module: for the ring write a product, as in R x R"
            )
            return Opaque(self.error(cause, sign.position), may_be_ideal=False)
        require_within("variables", copies * len(summands), "the number of copies")
        if not is_tensor:
            return Rings(summands * copies)
        power = base = self.single(summands)
        for _ in range(copies - 1):
            power = tensor(power, base, None)
        return Rings([self.declare(power)])

    def _suffix(self) -> Callable[[Written], Written] | None:
        """If the next tokens make a new ring from the one before them, the function that reads on."""
        word = self.next
        if word.kind == "[":
            return lambda base: read_brackets(self, base)
        if any(map(self.accept_words, ("/", "mod", "modulo"))):
            return self._quotient
        if word.kind == "name" and word.text.startswith("_"):
            return self._localisation
        return self._group_ring if self._at_group() else None

    def _at_group(self) -> bool:
        """Whether the group of F_2 C_4 or F_2(C_2 x C_2) comes next."""
        if self.next.kind == "(":
            return self.peek(1).text.startswith("C") and starts_group(self)
        return self.next.kind == "name" and re.fullmatch(r"C(_?[0-9]+|_)", self.next.text) is not None

    def _group_ring(self, base: Written) -> Written:
        position = self.next.position
        orders = read_group_factor(self)
        if self.next.kind == "^":
            raise InputError("this power is ambiguous: write k[G^n] for one of the group, or (k[G])^n")
        return with_group(self, base, orders, position)

    def _quotient(self, base: Written) -> Written:
        """What follows a slash. The ring may be named again after the relations, as in Z[i]/4Z[i]."""
        quotient = self.divide(base, self._ideal)
        if (
            base.presentation.variables
            and self.next.kind == "name"
            and _COEFFICIENTS.fullmatch(self.next.text)
        ):
            position = self.next.position
            again = self.single(self.primary())
            while self.next.kind == "[":
                again = read_brackets(self, again)
            if again.presentation != base.presentation:
                raise self.error("expected the ring before the slash again, or x for a product", position)
        return quotient

    def _ideal(self) -> list[Node]:
        """The relations after a slash: a product of ideals, or a sum of such products."""
        terms = [self._ideal_term()]
        while self.variables and self.next.kind in ("+", "-"):
            plus = self.accept("+")
            if plus:
                terms.append(self._ideal_term())
            if not (plus and all(self._is_plainly_ideal(term.parts[0]) for term in terms[-2:])):
                raise InputError(
                    "it is unclear where the relations end: put them in brackets, as in /(x^2 + 1)"
                )
        return terms

    def _ideal_term(self) -> Node:
        factors = [self.factor()]
        while self.next.kind in ("(", "<") or (self.next.kind == "*" and not self._starts_ring(1)):
            times, after = self.accept("*"), self.next
            factors.append(self.factor())
            if not times:
                self.check_adjacent(factors[-2], after, factors[-1])
        self._refuse_element_of_product(factors[0])
        return Node("product", factors[0].position, tuple(factors))

    def _is_plainly_ideal(self, node: Node) -> bool:
        while node.kind == "power" and not node.bracketed:
            node = node.parts[0]
        is_maximal = node.name == MAXIMAL and MAXIMAL not in self.variables
        is_named = node.kind == "value" and not isinstance(node.given, Fraction)
        return node.bracketed or node.kind == "tuple" or is_maximal or is_named

    def _refuse_element_of_product(self, node: Node) -> None:
        """In Z_4 x Z_4/<(2,2)>, the pair may be an element of the whole product."""
        tuples = [*node.parts, *([] if self.variables else [node])] if node.kind == "tuple" else []
        if self._factors_before and any(
            t.kind == "tuple" and len(t.parts) == self._factors_before + 1 for t in tuples
        ):
            raise InputError(
                "it is ambiguous whether the whole product is divided, or its last factor: "
                "divide each factor by its own relations"
            )

    def _localisation(self, base: Written) -> Written:
        """k[x,y]_(x,y) or k[x,y]_m"""
        word = self.take()
        variables = base.presentation.variables
        with self.using(base):
            ideal = self.atom() if word.text == "_" else Node("name", word.position, name=word.text[1:])
        given = {part.name for part in (ideal.parts if ideal.kind == "tuple" else [ideal])}
        is_maximal = given == {MAXIMAL} and MAXIMAL not in (*self.values, *variables)
        if not variables or not (given == set(variables) or is_maximal):
            raise InputError(
                "a localisation is read only at the ideal of all the variables, as in GF(2)[x,y]_(x,y)"
            )
        return base.localised(variables)

    def primary(self) -> list[Written]:
        with self.nested():
            if bracket := self.accept("(", "{"):
                outer, self._factors_before = self._factors_before, 0
                summands = self.product()
                self._factors_before = outer
                self.expect(CLOSING[bracket.kind])
                return [replace(summand, bracketed=bracket.kind == "(") for summand in summands]
            if self.accept("÷"):
                return [self.divide(self.single(self.primary()), self._ideal)]
            word = self.expect("name", "a ring, such as Z/8 or GF(2)[x]/(x^2)")
            if word.text in self.values:
                return self._as_ring(self.values[word.text], word.position)
            with self.placed(word.position):
                found = self._ring_by_name(word)
                if found is None:
                    raise InputError(self._no_such_ring(word.text))
                return found

    def _ring_by_name(self, word: Token) -> list[Written] | None:
        """The ring that begins with this word: one from a catalog, a constructor, or a coefficient ring."""
        key = name_key(word.text)
        if key in self.named:
            summands = self.named[key][1]()
            self.declare(summands[0])
            return summands
        if key == "galois" and self.accept("."):
            return self.primary()
        argument = self.peek(1 if self.next.kind == "(" else 0).text
        if key == "gf" and (argument == "ZZ" or isinstance(self.values.get(argument), Rings)):
            key = "tofield"  # Macaulay2's GF takes a ring too.
        if key in constructors.CONSTRUCTORS:
            return [constructors.CONSTRUCTORS[key](self)]
        if key in constructors.DIRECT_SUMS:
            return [summand for ring in constructors.read_rings(self) for summand in ring]
        with self.using(None):
            scalars = read_scalars(self, word)
        if scalars is None:
            return None
        maybe_adic = word.text.startswith("Z_") and prime_power(scalars.modulus) == (scalars.modulus, 1)
        ring = Written(scalars, maybe_adic=maybe_adic)
        return [self.declare(ring, [scalars.alias]) if self.reads_rings else ring]

    def _no_such_ring(self, word: str) -> str:
        close = get_close_matches(name_key(word[:60]), self.named, 1, 0.6)
        hint = f"; did you mean {self.named[close[0]][0]}?" if close else ", in the catalog or otherwise"
        return f"no ring is named {shorten(word)}{hint}"
