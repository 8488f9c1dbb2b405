from .coverage import hours_covered as hours_covered
from .edges import Edges as Edges, EdgesLoader as EdgesLoader
from .extracting import extract as extract
from .extraction import Extraction as Extraction
from .merging import merge as merge
from .overlaps import preference as preference
from .placing import with_overlaps as with_overlaps
from .simultaneous import simultaneous_pairs as simultaneous_pairs
from .start_times import find_unplaceable as find_unplaceable
