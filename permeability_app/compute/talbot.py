"""Inverting a Laplace transform along Talbot's contour, in Abate and Valkó's fixed form (2004)."""

import numpy as np


def contour(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Return complex nodes z and weights w, for which f(t) = Re Σ w·F(z/t)/t.

    The transform F must have no singularity off the negative real axis.
    """
    angles = np.pi * np.arange(1, count) / count
    cotangents = 1 / np.tan(angles)
    nodes = 0.4 * count * np.append(1, angles * (cotangents + 1j))
    tangents = np.append(0.5, 1 + 1j * (angles * (1 + cotangents**2) - cotangents))
    return nodes, 0.4 * np.exp(nodes) * tangents
