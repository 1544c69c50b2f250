"""One package for each kind of test. The registry finds each by its `KIND`."""

import sys

from ..moved import MovedModules

sys.meta_path.append(MovedModules())
