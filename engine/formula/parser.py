"""Formula text to a syntax tree."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from engine.problems import Place, refuse
from engine.units import UNIT_PATTERN

Syntax = Tree[Token]
MOST_DEPTH = 60  # checking and evaluation recurse

CLAUSES = ("by", "over", "per", "from", "until", "to", "into", "order", "since", "floor", "cap")
KEYWORDS = frozenset({"where", "otherwise", "and", "or", "not", "in", "at", "yes", "no", *CLAUSES})

MOST_CHARACTERS = 20_000
_CHARACTER_HINTS = {
    **dict.fromkeys("\"'", "Close the quotes."),
    **dict.fromkeys("\u201c\u201d\u2018\u2019", "A word processor has curled the quotes. Write straight ones."),
    **dict.fromkeys("\u2013\u2014\u2212", "A word processor has made a dash of the minus. Write a plain -."),
    "$": "Write dollars as 0.50 USD, or 0.50 USD/MWh.",
}

_GRAMMAR = rf"""
?formula: formula "where" either -> where
        | formula "otherwise" either -> otherwise
        | either
?either: either "or" both | both
?both: both "and" negation | negation
?negation: "not" negation -> opposite | comparison
?comparison: sum COMPARE sum -> operation
           | sum "in" list -> among
           | sum "not" "in" list -> not_among
           | sum
?sum: sum (PLUS | MINUS) product -> operation | product
?product: product (TIMES | DIVIDE) signed -> operation | signed
?signed: MINUS signed -> negative | lookup
?lookup: lookup "at" atom -> at
       | lookup "at" NAME "=" atom -> at_key
       | atom
?atom: QUANTITY -> quantity
     | DATE -> date
     | TEXT -> text
     | (YES | NO) -> truth
     | NAME "(" (argument ("," argument)*)? ")" -> call
     | "(" formula ")"
     | path
?path: NAME -> name | path "." NAME -> attribute
?argument: formula | clause+ -> clauses
clause: keyword (formula | list)
!keyword: {" | ".join(f'"{word}"' for word in CLAUSES)}
list: "[" formula ("," formula)* "]"

YES: "yes"
NO: "no"
PLUS: "+"
MINUS: "-"
TIMES: "*"
DIVIDE: "/"
COMPARE: "==" | "!=" | "<=" | ">=" | "<" | ">"
DATE.2: /[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}/
QUANTITY: /[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]{{1,2}}(?![0-9]))?( *{UNIT_PATTERN.replace("/", chr(92) + "/")})?/
TEXT: /"[^"\n]*"/ | /'[^'\n]*'/
NAME: /[A-Za-z_][A-Za-z0-9_]*/
%ignore /\s+/
"""


@dataclass(frozen=True)
class Formula:
    """A formula's text, and a way to find any part of it in its file."""

    text: str
    locate: Callable[[int, int], Place]

    @property
    def place(self) -> Place:
        return self.locate(0, len(self.text))


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="formula", parser="lalr", lexer="basic", propagate_positions=True)


@lru_cache(maxsize=4096)
def _tree(text: str) -> Syntax:
    """Shared by every formula with this text, so nobody may change it."""
    return _parser().parse(text)


def parse(formula: Formula) -> Syntax:
    if len(formula.text) > MOST_CHARACTERS:
        cause = f"the formula has over {MOST_CHARACTERS:,} characters"
        raise refuse(cause, formula.locate(0, 1), "Name its parts as determinants.")
    try:
        tree = _tree(formula.text)
    except UnexpectedCharacters as error:
        at = error.pos_in_stream or 0
        hint = _CHARACTER_HINTS.get(error.char, "")
        raise refuse(f"a formula cannot hold {error.char} here", formula.locate(at, at + 1), hint) from None
    except UnexpectedToken as error:
        word, at = error.token, error.token.start_pos or 0
        cause = "the formula ends too soon" if word.type == "$END" else f"{word} is out of place in this formula"
        place = formula.locate(at, at + len(word))
        raise refuse(cause, place, _hint(formula.text, word)) from None
    level = [tree]
    for _ in range(MOST_DEPTH):
        level = [child for branch in level for child in branch.children if isinstance(child, Tree)]
    if level:
        raise refuse(f"the formula is over {MOST_DEPTH} steps deep", formula.place, "Name its parts as determinants.")
    return tree


def _hint(text: str, word: Token) -> str:
    if text.count("(") != text.count(")"):
        return f"It has {text.count('(')} opening and {text.count(')')} closing brackets."
    if word == "=":
        return "To compare, write ==."
    if word in CLAUSES:
        return f"Put a comma before {word}."
    if word.type == "NAME" and text[: word.start_pos].rstrip()[-1:].isdigit():
        return f"{word} is not a unit. Units are spelt like MW, kWh, USD/MWh, min and %."
    return ""
