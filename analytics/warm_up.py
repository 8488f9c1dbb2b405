"""`python -m analytics.warm_up` compiles the signal code, so that no patient's analysis waits."""

from zoneinfo import ZoneInfo

from analytics.pipeline import combine, extract
from analytics.simulation.recording import SimulatedRecording
from analytics.simulation.script import Sit, Stand, Walk

if __name__ == "__main__":
    combine([extract(SimulatedRecording([Sit(30), Stand(5), Walk(30), Stand(5)]))], ZoneInfo("UTC"))
