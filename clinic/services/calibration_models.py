"""Which personal model serves a period."""

from django.utils.translation import gettext as _

from analytics.errors import UnusableFileError
from analytics.personal.model import PersonalModel, load_any_model
from clinic.models.calibrations import CalibrationWalk
from clinic.models.periods import Period
from clinic.services.jobs import analyse_again
from clinic.storage import local_path


def personal_model_for(period: Period) -> tuple[PersonalModel | None, list[str]]:
    """That of the latest fitted walk on the period's prosthesis, or a warning of why not."""
    walks = list(period.patient.calibration_walks.exclude(model=""))
    if not walks or period.placement != Period.Placement.SHANK:
        return None, []
    walk = next((walk for walk in walks if walk.is_for(period.prosthesis)), None)
    if walk is None:
        return None, [
            _("The general models were used: no calibration walk names this period's prosthesis.")
        ]
    try:
        with local_path(str(walk.model)) as path:
            model = load_any_model(path)
    except (UnusableFileError, FileNotFoundError):
        return None, [
            _("The general models were used: the personal one cannot be read. Fit it again.")
        ]
    assert isinstance(model, PersonalModel)
    return model, []


def analyse_periods_again(walk: CalibrationWalk) -> None:
    """A period that has been signed stays as it was signed."""
    for period in walk.patient.periods.filter(signed_reports=None, placement="shank"):
        if walk.is_for(period.prosthesis):
            analyse_again(period)
