"""The format's functions of numbers. Every time is in one unit, and every rate is per that unit."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from statistics import fmean

Function = Callable[..., float]


def _glm(on_demand: float, rate: float, repair_rate: float, time: float) -> float:
    if not (both := rate + repair_rate):
        return on_demand
    return on_demand * math.exp(-both * time) - rate / both * math.expm1(-both * time)


def _weibull(scale: float, shape: float, delay: float, time: float) -> float:
    return -math.expm1(-math.pow(max(0, time - delay) / scale, shape))


def _periodic_test(rate: float, interval: float, first_test: float, time: float) -> float:
    if time <= first_test:
        return -math.expm1(-rate * time)
    # At the instant of a test the item is still untested, whatever rounding a unit has left.
    tests = math.ceil(round((time - first_test) / interval, 9)) - 1
    return -math.expm1(-rate * (time - first_test - max(0, tests) * interval))


def _lognormal(first: float, second: float, level: float | None = None) -> float:
    return first if level is not None else math.exp(first + second**2 / 2)


def _histogram(start: float, *bins: float) -> float:
    edges, weights = [start, *bins[::2]], bins[1::2]
    return fmean([(a + b) / 2 for a, b in pairwise(edges)], weights)


def _switch(*parts: float) -> float:
    cases = zip(parts[:-1:2], parts[1::2], strict=True)
    return next((value for holds, value in cases if holds), parts[-1])


def _folded(step: Function) -> Function:
    return lambda *numbers: reduce(step, numbers)


MODELS: dict[str, Function] = {
    "exponential": lambda rate, time: -math.expm1(-rate * time),
    "GLM": _glm,
    "Weibull": _weibull,
    "periodic-test": _periodic_test,
}
MEANS: dict[str, Function] = {
    "uniform-deviate": lambda least, most: (least + most) / 2,
    "normal-deviate": lambda mean, deviation: mean,
    "lognormal-deviate": _lognormal,
    "gamma-deviate": lambda shape, scale: shape * scale,
    "beta-deviate": lambda a, b: a / (a + b),
    "histogram": _histogram,
}
_OF_MATH = "acos asin atan cos cosh exp log log10 pow sin sinh tan tanh sqrt ceil floor"
ALL: dict[str, Function] = {
    **MODELS,
    **MEANS,
    **{name: getattr(math, name) for name in _OF_MATH.split()},
    **{name: getattr(operator, name) for name in ("neg", "abs", "eq", "lt", "gt")},
    **{name: _folded(getattr(operator, name)) for name in ("add", "sub", "mul")},
    "div": _folded(operator.truediv),
    "min": _folded(min),
    "max": _folded(max),
    "mean": lambda *numbers: fmean(numbers),
    "mod": math.fmod,
    "pi": lambda: math.pi,
    "df": operator.ne,
    "leq": operator.le,
    "geq": operator.ge,
    "not": operator.not_,
    "and": lambda *tests: all(tests),
    "or": lambda *tests: any(tests),
    "ite": lambda test, then, otherwise: then if test else otherwise,
    "switch": _switch,
}
