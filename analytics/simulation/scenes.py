"""A script, acted out: one motion or stillness after another, each with its truth."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from analytics.labels import State, Wear
from analytics.simulation.motion import Motion, Stillness
from analytics.simulation.truth import TrueBehaviour, TrueStrides, Truth


@dataclass(frozen=True, eq=False)
class Scene:
    start_s: float
    action: Motion | Stillness
    state: State
    wear: Wear
    mounting: int  # how many times the sensor has been remounted
    strides: TrueStrides | None = None  # timed from the start of the scene
    is_fall: bool = False

    @property
    def end_s(self) -> float:
        return self.start_s + self.action.duration_s


def tell_truth(scenes: Iterable[Scene]) -> Truth:
    strides, changes, falls_s, end_s = [], [], [], 0.0
    for scene in scenes:
        changes += [(start_s, state, scene.wear) for start_s, state in _states(scene)]
        if scene.strides:
            strides.append(
                replace(scene.strides, elapsed_s=scene.start_s + scene.strides.elapsed_s)
            )
        if scene.is_fall:
            falls_s.append(scene.start_s)
        end_s = scene.end_s
    firsts = np.array([next(run) for _, run in groupby(changes, key=lambda change: change[1:])])
    starts_s, states, wears = firsts.T
    behaviour = TrueBehaviour(starts_s, np.append(starts_s[1:], end_s), states, wears)
    return Truth(TrueStrides.concatenate(strides), behaviour, tuple(falls_s))


def _states(scene: Scene) -> Iterator[tuple[float, State]]:
    """When each state starts: a walk may break into a run."""
    if not scene.strides:
        yield scene.start_s, scene.state
        return
    running, elapsed_s = scene.strides.running, scene.strides.elapsed_s
    for row in (0, *np.flatnonzero(np.diff(running)) + 1):
        offset_s = elapsed_s[row - 1 : row + 1].mean() if row else 0
        yield scene.start_s + offset_s, State.RUNNING if running[row] else State.WALKING
