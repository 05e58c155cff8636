"""Where a function of one number changes sign.

SciPy's root finders would serve, but importing `scipy.optimize` takes longer than valuing a hundred wells.
"""

from collections.abc import Callable

MOST_STEPS = 200


def root_between(function: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """A point within `tolerance` of where `function` turns positive or stops being so. It must, from `low` to `high`.

    This is false position with the Illinois rule, which is quick on the nearly straight functions met here.
    """
    far, at_far, near, at_near = low, function(low), high, function(high)
    for step in range(MOST_STEPS):
        width = far - near
        if abs(width) <= tolerance:
            break
        share = 0.5 if step % 8 == 7 else at_near / (at_near - at_far)
        least = tolerance / abs(width) / 2
        point = near + width * min(max(share, least), 1 - least)
        at_point = function(point)
        far, at_far = (near, at_near) if (at_point > 0) != (at_near > 0) else (far, at_far / 2)
        near, at_near = point, at_point
    return (near + far) / 2
