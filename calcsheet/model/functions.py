"""The functions that a sheet can print, on bare magnitudes. Computing and re-keying share this one table."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from typing import Any

import numpy

TRIGONOMETRIC = ("sin", "cos", "tan")
INVERSE = ("asin", "acos", "atan", "atan2")
OF_A_NUMBER = ("exp", "log", "log10", "log2", "sinh", "cosh", "tanh")


def _elementary(name: str) -> Callable[..., Any]:
    real = getattr(math, name)

    def function(*sizes: Any) -> Any:
        if any(isinstance(size, numpy.ndarray) for size in sizes):
            with numpy.errstate(invalid="raise", divide="raise", over="raise"):
                return getattr(numpy, f"arc{name[1:]}" if name in INVERSE else name)(*sizes)
        if isinstance(sizes[0], complex):
            return getattr(cmath, name)(*sizes)
        result = real(*sizes)
        if name in TRIGONOMETRIC and abs(sizes[0]) > 1:
            # cos 90° is 0, not 6 × 10⁻¹⁷; and tan 90° is no number at all.
            if abs(result) > 1e14:
                raise ValueError("the tangent of a right angle")
            return 0.0 if abs(result) < 4e-16 * abs(sizes[0]) else result
        return result

    return function


def _whole(name: str) -> Callable[[Any], Any]:
    def function(size: Any) -> Any:
        if isinstance(size, numpy.ndarray):
            return getattr(numpy, name)(numpy.round(size, 10))
        # 3 ft over 12 in. is 3, whatever noise the conversion left.
        near = round(size)
        return near if math.isclose(size, near, rel_tol=1e-12) else getattr(math, name)(size)

    return function


FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: _elementary(name) for name in (*TRIGONOMETRIC, *INVERSE, *OF_A_NUMBER, "sqrt", "cbrt")},
    "ceil": _whole("ceil"),
    "floor": _whole("floor"),
    "abs": abs,
    "max": max,
    "min": min,
    "real": lambda size: size.real,
    "imag": lambda size: size.imag,
    "conjugate": lambda size: size.conjugate(),
    "phase": lambda size: numpy.angle(size)[()],
    "matmul": numpy.matmul,
    "cross": numpy.cross,
    "norm": numpy.linalg.norm,
    "det": numpy.linalg.det,
    "inv": numpy.linalg.inv,
    "transpose": numpy.transpose,
}


def _in_degrees(name: str) -> Callable[..., Any]:
    function = FUNCTIONS[name]
    if name in TRIGONOMETRIC:
        return lambda size: function(size * math.pi / 180)
    return lambda *sizes: function(*sizes) * 180 / math.pi


# With a degree sign after its name, a function takes or gives its angle in degrees.
FUNCTIONS.update({f"{name}°": _in_degrees(name) for name in (*TRIGONOMETRIC, *INVERSE, "phase")})
