"""The slips in Gutkovich and Yeoh, arXiv:2302.05960, and the trees that show them."""

from .catalogue import ERRATA, Erratum, Kind, examine
from .search import SEARCHED_K, SEARCHED_VERTICES, Failure, smallest_failure, wrong_share
