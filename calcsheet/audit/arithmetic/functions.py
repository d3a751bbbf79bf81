"""The functions that the audit can work out."""

import cmath
import math
import statistics
from collections.abc import Callable

from msgspec.structs import replace

from calcsheet.audit.arithmetic import values
from calcsheet.audit.arithmetic.readings import Reading
from calcsheet.audit.arithmetic.values import Unreadable, Value

_Real = Callable[[float], float]
_DEGREE = math.pi / 180
_CIRCULAR: dict[str, _Real] = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "tg": math.tan,
    "cot": lambda x: 1 / math.tan(x),
    "sec": lambda x: 1 / math.cos(x),
    "csc": lambda x: 1 / math.sin(x),
}
_INVERSE: dict[str, _Real] = {
    prefix + name: function
    for prefix in ("a", "arc")
    for name, function in (("sin", math.asin), ("cos", math.acos), ("tan", math.atan), ("tg", math.atan))
}
_PLAIN: dict[str, _Real] = {
    "exp": math.exp,
    "ln": math.log,
    "lg": math.log10,
    "log": math.log10,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "coth": lambda x: 1 / math.tanh(x),
    "erf": math.erf,
    "erfc": math.erfc,
    **{
        "a" + name: function
        for name, function in (("sinh", math.asinh), ("cosh", math.acosh), ("tanh", math.atanh))
    },
}
_STEPS: dict[str, _Real] = {
    "ceil": lambda x: math.ceil(round(x, 9)),
    "floor": lambda x: math.floor(round(x, 9)),
    "round": lambda x: math.floor(x + 0.5),
}
_OF_WHOLE_NUMBERS: dict[str, Callable[..., int]] = {"gcd": math.gcd, "lcm": math.lcm}
OF_SEVERAL = frozenset({"max", "min", "mean", "atan2", *_OF_WHOLE_NUMBERS})
FUNCTIONS = frozenset({*_CIRCULAR, *_INVERSE, *_PLAIN, *_STEPS, *OF_SEVERAL, "sqrt", "abs", "arg"})


def real(number: complex) -> float:
    if number.imag:
        raise Unreadable("a complex number stands where a real one is needed")
    return number.real


def whole(value: Value) -> int:
    """Give an argument that must be a modest whole number, such as a factorial's."""
    number = real(value.size)
    if value.united or number != int(number) or abs(number) > 1e15:
        raise Unreadable("a whole number is needed")
    return int(number)


def normal_probability(z: Value) -> Value:
    probability = _through(statistics.NormalDist().cdf, z)
    # It was most likely read from a table of four places.
    return values.pure(probability.size, probability.likely + 5e-5, probability.possible + 5e-5)


def _through(function: _Real, argument: Value) -> Value:
    return values.through(lambda x: function(real(x)), argument)


def pure_number(value: Value, reading: Reading) -> Value:
    """Give an exponent or an argument. One that has a dimension belongs to an empirical formula."""
    reading.empirical |= bool(value.dimension)
    return (
        values.number_in(value) if value.dimension else values.pure(value.size, value.likely, value.possible)
    )


def power(base: Value, exponent: Value, reading: Reading) -> Value:
    exponent = pure_number(exponent, reading)
    order = real(exponent.size)
    result = values.raised(base, order)
    if any(part != int(part) for _, part in result.dimension):
        # √(4800 psi) may be √4800 psi, and (28 days)^0.6 a pure number.
        reading.empirical = True
        if way := reading.habit("empirical", 3):
            result = values.raised(values.number_in(base), order)
            result = values.in_unit_of(result, base) if way == 1 else result
    slope = abs(result.size * math.log(abs(base.keyed))) if base.keyed else 0
    play = exponent.likely * slope
    return replace(result, likely=result.likely + play, possible=result.possible + play)


def radians(angle: Value, reading: Reading) -> Value:
    number = pure_number(angle, reading)
    if angle.united and reading.habits.get("angle slip"):
        # This habit is never asked for: it is set only to find the cause of a slip.
        return values.times(values.number_in(angle), values.pure(_DEGREE if angle.scale == 1 else 1))
    if angle.united:
        return number
    return number if reading.habit("radians") else values.times(number, values.pure(_DEGREE))


def _angle(size: Value, reading: Reading) -> Value:
    scale = 1 if reading.habit("radians") else _DEGREE
    return replace(size, keyed=size.size / scale, scale=scale, united=True)


def applied(name: str, arguments: list[Value], reading: Reading, base: float | None = None) -> Value:
    reading.worked = True
    if (len(arguments) > 1) != (name in OF_SEVERAL):
        raise Unreadable(f"cannot work out {name} of {len(arguments)} arguments")
    if name in OF_SEVERAL:
        return _of_several(name, arguments, reading)
    (argument,) = arguments
    if name == "sqrt":
        return power(argument, values.pure(0.5), reading)
    if name == "abs":
        return replace(argument, size=abs(argument.size), keyed=abs(argument.keyed))
    if name == "arg":
        turn = values.through(cmath.phase, values.pure(argument.size, argument.likely, argument.possible))
        return _angle(turn, reading)
    if name in _CIRCULAR:
        return _through(_CIRCULAR[name], radians(argument, reading))
    if name in _STEPS and argument.dimension:
        return values.in_unit_of(_through(_STEPS[name], values.number_in(argument)), argument)
    argument = pure_number(argument, reading)
    if name in _INVERSE:
        reading.tangent |= _INVERSE[name] is math.atan
        return _angle(_through(_INVERSE[name], argument), reading)
    if name == "log":
        radix = base or (math.e if not reading.context.common_log and reading.habit("natural log") else 10)
        return _through(lambda x: math.log(x, radix), argument)
    return _through(_PLAIN.get(name) or _STEPS[name], argument)


def _of_several(name: str, arguments: list[Value], reading: Reading) -> Value:
    if name in _OF_WHOLE_NUMBERS:
        return values.pure(_OF_WHOLE_NUMBERS[name](*map(whole, arguments)))
    lead = next((argument for argument in arguments if argument.united), None)
    if lead and lead.dimension:
        arguments = [each if each.united else values.in_unit_of(each, lead) for each in arguments]
    if len({argument.dimension for argument in arguments}) > 1:
        reading.clash = f"{name} is taken of unlike quantities"
    if name == "atan2":
        rise, run = arguments[:2]
        turn = values.pure(math.atan2(real(rise.size), real(run.size)))
        play = (rise.likely + run.likely) / math.hypot(abs(rise.size), abs(run.size))
        return _angle(replace(turn, likely=play, possible=play), reading)
    if name == "mean":
        size = statistics.fmean(real(argument.size) for argument in arguments)
        return replace(arguments[0], size=size, keyed=size / arguments[0].scale)
    return (max if name == "max" else min)(arguments, key=lambda argument: real(argument.size))
