from .arrays import Floats as Floats, Integers as Integers, mostly as mostly
from .documents import Document as Document
from .errors import UnusableFileError as UnusableFileError, UnusableInputError as UnusableInputError
from .labels import (
    MIN_SLOPE_DEG as MIN_SLOPE_DEG,
    ROUGH_GROUND as ROUGH_GROUND,
    SLOPES as SLOPES,
    STAIRS as STAIRS,
    Aid as Aid,
    State as State,
    Terrain as Terrain,
    Wear as Wear,
)
from .local_days import day_holding as day_holding, start_of_day as start_of_day
from .memory import drain as drain, return_freed_memory as return_freed_memory
from .messages import (
    Message as Message,
    messages_in as messages_in,
    reworded as reworded,
    with_codes as with_codes,
)
from .samples import GRAVITY_MPS2 as GRAVITY_MPS2, Block as Block
from .tables import Table as Table, check_format_version as check_format_version
from .translation import (
    gettext as gettext,
    join_sentences as join_sentences,
    translate_with as translate_with,
)
from .units import DAY_S as DAY_S, HOUR_S as HOUR_S, MINUTE_S as MINUTE_S
