"""Numbers in a lesson's text: ``{best.cp}``, or ``{100 * (a.cp / b.cp - 1):.1f}``."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

import umm
from dashboards._state.store import Refusal
from dashboards._text import SYMBOLS, true_minus

_FORMULA = re.compile(r"\{([^{}:]+)(?::\.(\d)f)?\}")
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
}
_DERIVED: dict[str, Callable[[umm.Solution], Any]] = {
    "kinetic": lambda s: umm.power_budget(s).kinetic,
    "pressure": lambda s: umm.power_budget(s).pressure,
    "cosine_exponent": lambda s: umm.cosine_exponent(
        ct_prime=s.ct_prime, tilt_deg=s.tilt_deg, beta=s.beta, model=s.model
    ),
}

#: A disk's solution, or the numbers that a view gives for a point of its own.
Point = umm.Solution | Mapping[str, float]
Points = Mapping[str, Point]


def fill(text: str, points: Points) -> str:
    """Replace each formula with its value, to four decimals unless it asks for others."""

    def number(match: re.Match[str]) -> str:
        return true_minus(f"{_value(match[1], points):z.{match[2] or 4}f}")

    filled = _FORMULA.sub(number, text)
    if stray := re.search(r"\{.{0,30}|\}", filled):
        raise Refusal(f"“{stray[0]}” is not a formula like {{point.cp}} or {{point.cp:.2f}}")
    return filled


def setting(value: object, points: Points) -> object:
    """A setting's value; one that is a formula keeps all its digits."""
    match = _FORMULA.fullmatch(value) if isinstance(value, str) else None
    return _value(match[1], points) if match else value


def _value(formula: str, points: Points) -> float:
    try:
        value = _evaluate(ast.parse(formula.strip(), mode="eval").body, points)
    except (SyntaxError, ArithmeticError, ValueError) as error:
        raise Refusal(f"{{{formula}}} cannot be worked out: {error}") from None
    if not math.isfinite(value):
        raise Refusal(f"{{{formula}}} has no finite value")
    return value


def _evaluate(node: ast.expr, points: Points) -> float:
    match node:
        case ast.Constant(value=int() | float() as value):
            return float(value)
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_evaluate(left, points), _evaluate(right, points))
        case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_evaluate(operand, points))
        case ast.Attribute(ast.Name(name), quantity):
            if name not in points:
                raise ValueError(f"[points] has no “{name}”")
            if not isinstance(point := points[name], umm.Solution):
                if quantity not in point:
                    raise ValueError(f"“{quantity}” is not one of {', '.join(point)}")
                return float(point[quantity])
            if quantity in _DERIVED:
                return float(_DERIVED[quantity](point))
            if quantity not in SYMBOLS:
                raise ValueError(f"“{quantity}” is not one of {', '.join([*SYMBOLS, *_DERIVED])}")
            return float(getattr(point, quantity))
    raise ValueError("use numbers, point.quantity and + - * / **")
