"""Chart colours, after Okabe and Ito's set for colour-blind readers.

Neighbours in a stack also differ in lightness, so that they stay apart in greyscale.
"""

from analytics.core import State

MAIN = "#0b6477"
LIGHT = "#a9cfd8"
NEUTRAL = "#c3ccd2"

TERRAIN = {
    "level": "#7d8e99",
    "stairs_up": "#004c7f",
    "stairs_down": "#56b4e9",
    "ramp_up": "#b84a00",
    "ramp_down": "#f2bd4b",
    "rough_ground": "#007a59",
    "grass": "#007a59",
    "uneven": "#dc9fc1",
    "unstable": "#4a2a5c",
    "unknown": NEUTRAL,
}

# From the bottom of a stack to its top. Active states are dark, and rest is pale.
STATES = {
    State.WALKING: MAIN,
    State.RUNNING: "#b84a00",
    State.CYCLING: "#4a2a5c",
    State.STANDING: "#56b4e9",
    State.SITTING: "#f2d18b",
    State.LYING: "#dc9fc1",
    State.VEHICLE: "#5fae8f",
    State.OTHER: "#7d8e99",
    State.DOFFED: "#dde4e8",
}
