"""The next short grid vector after a given direction."""

from __future__ import annotations


def next_vector(x: int, y: int, wide: int, high: int, enough: float) -> tuple[int, int]:
    """Descend the Stern-Brocot tree towards (x, y) from its counter-clockwise side.

    Return the first vector met whose slope is at most ``enough``: the shortest in
    that cone. If the descent leaves the box ``wide`` by ``high`` first, return the
    last vector inside it, the Farey successor; (0, 1) if there is none.
    Needs x > 0 and y >= 0.
    """
    ax, ay, bx, by = 1, 0, 0, 1  # a <= (x, y) < b
    below, above = y, x  # The cross products that say so.
    while True:
        if below >= above:
            k = below // above
            ax += k * bx
            ay += k * by
            below -= k * above
        # Move b towards a, as far as (x, y) and the box allow.
        k = (wide - bx) // ax
        if ay and (high - by) // ay < k:
            k = (high - by) // ay
        if k * below >= above:
            k = (above - 1) // below
        if k < 1 or high < 1:
            return bx, by
        if by + k * ay <= enough * (bx + k * ax):
            k = min(k, int((by - enough * bx) / (enough * ax - ay)) + 1)
            return bx + k * ax, by + k * ay
        bx += k * ax
        by += k * ay
        above -= k * below
