import sys

from .moved import MovedFinder

__version__ = "0.2.0"

sys.meta_path.insert(0, MovedFinder())
