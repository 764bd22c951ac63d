"""What a staircase marks, and how each mark looks in every layout."""

from collections.abc import Iterable
from dataclasses import dataclass

from ringlab.errors import InputError
from ringlab.geometry import ExponentSet, Hyperplane, Parallelogram
from ringlab.geometry.downsets import Point
from ringlab.markup import shorten
from ringlab.plots.canvas import BLUE, GREEN, INK, ORANGE, PURPLE, RED, YELLOW, Key, Style
from ringlab.properties import Staircase

MARKS = ("generators", "z_hull", "n_hull", "holes", "hyperplane", "parallelogram")

NONZERO: Style = {"ls": "", "marker": "o", "ms": 6, "color": BLUE, "mew": 0, "zorder": 4}
GENERATOR: Style = {"ls": "", "marker": "s", "ms": 6, "color": INK, "mew": 0, "zorder": 5}
HULLS: dict[str, Style] = {
    "Z": {"ls": (0, (4, 2)), "lw": 1.1, "color": INK, "zorder": 3},
    "N": {"ls": (0, (1, 1.5)), "lw": 1.3, "color": BLUE, "zorder": 3},
}
HYPERPLANE: Style = {"ls": "-", "lw": 2, "color": GREEN, "zorder": 3}
PARALLELOGRAM: Style = {"ls": "-", "lw": 1.5, "color": PURPLE, "zorder": 3}
CORNER: Style = {"ls": "", "marker": "o", "ms": 13, "mfc": "none", "mec": PURPLE, "mew": 1.5, "zorder": 6}
SPOKE: Style = {"ls": "-", "lw": 1.6, "color": RED, "zorder": 3.5}
HOLES: dict[str, Style] = {
    "Z": {"ls": "", "marker": "*", "ms": 19, "mfc": YELLOW, "mec": INK, "mew": 1, "zorder": 7},
    "N": {"ls": "", "marker": "D", "ms": 11, "mfc": ORANGE, "mec": INK, "mew": 1, "zorder": 7},
}
MANY_HOLES = 24


@dataclass(frozen=True)
class Marks:
    """An exponent set with the evidence that was asked for. `holes` has those of each side, Z and N."""

    points: ExponentSet
    wanted: tuple[str, ...]
    holes: dict[str, tuple[Point, ...]]
    hyperplane: Hyperplane | None
    parallelogram: Parallelogram | None

    @property
    def names(self) -> list[str]:
        if isinstance(self.points, Staircase):
            return list(self.points.names)
        return [f"x{i + 1}" for i in range(self.points.variables)]

    @property
    def explained_hole(self) -> Point | None:
        """One hole is explained. A parallelogram says more than an N-hole, so it takes that one's place."""
        if self.holes.get("Z"):
            return self.holes["Z"][0]
        if self.holes.get("N") and self.parallelogram is None:
            return self.holes["N"][0]
        return None

    def side_of(self, hole: Point) -> str:
        """The set in whose hull a hole lies."""
        return "Z" if self.points.is_nonzero(hole) else "N"

    def hole_key(self) -> Key:
        key = []
        for side, holes in self.holes.items():
            shown = ", ".join(map(point_text, holes[:3]))
            if len(holes) > 3:
                shown += f" and {len(holes) - 3:,} more"
            noun = "hole" if len(holes) == 1 else "holes"
            key.append((f"{side}-{noun} {shown}", HOLES[side] | {"ms": 13 if side == "Z" else 7}))
        return key


def find_marks(points: ExponentSet, show: Iterable[str]) -> Marks:
    wanted = tuple(show) if isinstance(show, Iterable) and not isinstance(show, str) else (show,)
    for name in wanted:
        if name not in MARKS:
            raise InputError(f"a staircase cannot show {shorten(repr(name))}; it shows {', '.join(MARKS)}")
    holes = {"Z": points.z_holes, "N": points.n_holes} if "holes" in wanted else {}
    return Marks(
        points,
        wanted,
        {side: found for side, found in holes.items() if found},
        points.hyperplane if "hyperplane" in wanted else None,
        points.parallelogram() if "parallelogram" in wanted else None,
    )


def point_text(point: Point) -> str:
    """A point that no line break divides."""
    return shorten(f"({', '.join(map(str, point))})", 40).replace(" ", "\u00a0")
