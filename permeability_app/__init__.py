import sys

from .moved import MovedFinder

__version__ = "0.1.0"

sys.meta_path.insert(0, MovedFinder())
