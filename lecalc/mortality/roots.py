"""Root finding. Importing scipy.optimize would double the time that `lecalc calc` takes."""

from collections.abc import Callable

_CLOSE_ENOUGH = 1e-11
_STEPS = 200


def solve(
    function: Callable[[float], float],
    target: float,
    low: float,
    high: float,
    acceptable: float = 1e-6,
) -> float | None:
    """The x in [low, high] at which a monotone function equals `target`, or None if none does.

    False position with the Illinois rule, which keeps the root bracketed.
    """
    f_low, f_high = function(low) - target, function(high) - target
    if abs(f_low) < _CLOSE_ENOUGH:
        return low
    if f_low * f_high > 0:
        return None
    for _ in range(_STEPS):
        x = (low * f_high - high * f_low) / (f_high - f_low)
        f_x = function(x) - target
        if abs(f_x) < _CLOSE_ENOUGH:
            return x
        if f_x * f_high < 0:
            low, f_low = high, f_high
        else:
            f_low /= 2
        high, f_high = x, f_x
    # A function with a step converges on the step without ever reaching the target.
    return x if abs(f_x) < acceptable else None
