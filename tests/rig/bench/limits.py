# SPDX-License-Identifier: GPL-2.0-only
"""How close the measured update times come to the computed lower bound."""

from collections.abc import Iterator
from statistics import geometric_mean

from ..host import progress
from ..models import Model
from . import bound
from .links import Link
from .report import Choice, paragraph, short_name, table
from .scenes import Scene, spread
from .updates import AUTO, Updates

# The solver takes seconds for a busy frame.
SAMPLES = 4


class Limits:
    def __init__(self, choice: Choice, updates: Updates) -> None:
        self.choice, self.updates = choice, updates

    def _ratio(self, link: Link, model: Model, scene: Scene) -> float:
        timings = self.updates.results[link, model, scene.name].result()[AUTO]
        steps = spread(len(timings), SAMPLES)
        least = sum(bound.least_ms(link.costs(model), *scene.frames[step:step + 2])
                    for step in steps)
        return sum(timings[step].ms for step in steps) / least

    def report(self) -> Iterator[str]:
        yield "## Distance from the limit"
        yield paragraph(f"""
            Measured update time, host included, over a computed lower bound on link time, for
            {SAMPLES} frames spread over each scene. The bound is the linear relaxation of
            covering the changed dots with bytes at any position in both orientations, maximal
            fills, clears and inverts, and single dots, solved by HiGHS. It assumes the
            datasheets' busy times and the faster forms, and leaves out outlines, area writes,
            changes of orientation and the latch.""")
        for link in self.choice.main_links():
            # The bound takes bytes at any position, which a GU-7000 cannot.
            models = [model for model in self.choice.models_on(link) if not model.is_gu7000]
            if not models:
                continue
            progress(f"Computing the bounds for {link.name}")
            ratios = {short_name(model): {scene.name: self._ratio(link, model, scene)
                                          for scene in self.choice.scenes_for(model)}
                      for model in models}
            names = sorted({name for column in ratios.values() for name in column})
            yield f"### {link.title}, measured / computed"
            yield table(["Scene", *ratios], [
                *([name, *(column.get(name, "") for column in ratios.values())] for name in names),
                ["Geometric mean", *(geometric_mean(each.values()) for each in ratios.values())]])
