"""The type of the numbers that every folder passes around."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
