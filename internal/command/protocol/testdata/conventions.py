"""Compares printed answers with their sums, by the conventions of each format.

It reads a JSON list of problems and writes what was wrong, and how many values were compared.
SymPy evaluates its own formulas. The others follow the manuals of Maple and Mathematica.
"""

import ast
import itertools
import json
import operator
import re
import sys
from fractions import Fraction
from math import floor, inf, prod

import sympy

EDGES = range(-3, 4)


class NoValueError(Exception):
    """A formula has no value in its system."""


def finite(x):
    if x == inf:
        raise NoValueError
    return x


def divide(a, b):
    if b == 0:
        raise NoValueError
    return Fraction(0) if b == inf else a / b


def pochhammer(x, k):
    if k >= 0:
        return Fraction(prod(x + i for i in range(int(k))))
    below = pochhammer(x + k, -k)
    return 1 / below if below else inf


def factorial(k):
    return pochhammer(Fraction(1), k)


def binomial(x, k):
    return pochhammer(x - k + 1, k) / factorial(k) if k >= 0 else Fraction(0)


def symmetric(x, k):
    """The binomial of Maple and Mathematica."""
    if x.denominator == 1 and k <= x < 0:
        return Fraction(-1) ** (x - k) * binomial(-k - 1, x - k)
    return binomial(x, k)


def fibonacci(n):
    return Fraction(int(sympy.fibonacci(int(n))))


def lucas(n):
    return fibonacci(n - 1) + fibonacci(n + 1)


def strict(function):
    """Maple raises an error at a pole."""
    return lambda *args: finite(function(*args))


def gamma(z):
    return factorial(z - 1)


FUNCTIONS = {
    "text": {
        "binomial": binomial,
        "factorial": factorial,
        "gamma": gamma,
        "pochhammer": pochhammer,
        "F": fibonacci,
        "fibonacci": fibonacci,
        "L": lucas,
        "Lucas": lucas,
    },
    "maple": {
        "binomial": symmetric,
        "factorial": strict(factorial),
        "GAMMA": strict(gamma),
        "pochhammer": strict(pochhammer),
        "combinat_fibonacci": fibonacci,
        "abs": abs,
        "floor": floor,
    },
    "mathematica": {
        "Binomial": symmetric,
        "Factorial": factorial,
        "Gamma": gamma,
        "Pochhammer": pochhammer,
        "Fibonacci": fibonacci,
        "LucasL": lucas,
    },
}
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: lambda a, b: inf if inf in (a, b) and 0 not in (a, b) else finite(a) * finite(b),
    ast.Div: divide,
    ast.Pow: lambda a, b: a**b if b >= 0 else divide(1, a**-b),
    ast.Mod: operator.mod,
    ast.GtE: operator.ge,
    ast.LtE: operator.le,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}


def as_python(text, system):
    text = text.replace("^", "**").replace("combinat[fibonacci]", "combinat_fibonacci")
    if system == "mathematica":
        return text.translate(str.maketrans("[]{}", "()[]"))
    if system == "maple":
        return re.sub(r" = | ?\.\. ?", ", ", text).replace("<>", "!=")
    text = re.sub(r"(.*) != 0 for (\w+) = (.*)\.\.(.*)", r"sum(\1 = 0, \2, \3, \4) = 0", text)
    return text.replace(" = ", " == ").replace(" mod ", " % ")


def evaluate(node, system, point):
    def of(operand, **more):
        return evaluate(operand, system, {**point, **more})

    match node:
        case ast.Constant(value):
            return Fraction(value)
        case ast.Name(name):
            return Fraction(point[name])
        case ast.UnaryOp(_, x):
            return -finite(of(x))
        case ast.BinOp(a, op, b) | ast.Compare(a, [op], [b]):
            return OPERATORS[type(op)](of(a), of(b))
        case ast.BoolOp(op, parts):
            return (all if isinstance(op, ast.And) else any)(map(of, parts))
        case ast.Call(ast.Name("piecewise"), [c, x, y]) | ast.Call(ast.Name("Piecewise"), [ast.List([ast.List([x, c])]), y]):
            return of(x) if of(c) else of(y)
        case ast.Call(ast.Name("sum"), [f, k, a, b]) | ast.Call(ast.Name("Sum"), [f, ast.List([k, a, b])]):
            low, high, sign = int(of(a)), int(of(b)), 1
            if system == "maple" and high < low:
                low, high, sign = high + 1, low - 1, -1
            return sign * sum((finite(of(f, **{k.id: i})) for i in range(low, high + 1)), Fraction(0))
        case ast.Call(ast.Name(name), args):
            return FUNCTIONS[system][name](*map(of, args))
    raise ValueError(ast.dump(node))


def value(text, system, point):
    """Returns None where there is no value."""
    if system == "sympy":
        e = sympy.sympify(text).xreplace({sympy.Symbol(name): sympy.S(x) for name, x in point.items()}).doit()
        return Fraction(e.p, e.q) if e.is_Rational else None
    try:
        return finite(evaluate(ast.parse(as_python(text, system), mode="eval").body, system, point))
    except NoValueError:
        return None


def main():
    wrong, compared = [], 0
    for problem in json.load(sys.stdin):
        names = problem["Symbols"]
        for numbers in itertools.product(EDGES, repeat=len(names)):
            point = dict(zip(names, numbers, strict=True))
            want = value(problem["Sum"], problem["Source"], point)
            for case in problem["Cases"]:
                if want is not None and all(value(c, "text", point) for c in case["conditions"]):
                    compared += 1
                    if (got := value(case["closed_form"], problem["Format"], point)) != want:
                        wrong.append(f"{problem['Sum']} is {want} at {point}, but {case['closed_form']} is {got}")
    print(json.dumps({"Wrong": wrong, "Compared": compared}))


main()
