"""Properties of liquid water at atmospheric pressure."""

import numpy as np

UNIT_WEIGHT = 9810.0  # N/m³
NOMINAL_DENSITY = 1000.0  # kg/m³, the one that specific gravity refers to
STANDARD_TEMPERATURE = 20.0
LOWEST_TEMPERATURE, HIGHEST_TEMPERATURE = 1.0, 50.0

_VISCOSITY_TERMS = ((280.68, -1.9), (511.45, -7.7), (61.131, -19.6), (0.45903, -40.0))
_DENSITY_TERMS = (999.83952, 16.945176, -7.9870401e-3, -46.170461e-6, 105.56302e-9, -280.54253e-12)


def viscosity(temperature: float) -> float:
    """Return the dynamic viscosity in Pa·s at a temperature in °C.

    This is the IAPWS equation for liquid water at 0.1 MPa.
    """
    reduced = (temperature + 273.15) / 300
    return 1e-6 * sum(factor * reduced**power for factor, power in _VISCOSITY_TERMS)


def viscosity_ratio(temperature: float, reference: float = STANDARD_TEMPERATURE) -> float:
    """Return the factor that corrects k from `temperature` to `reference`, both in °C.

    It is the ratio of the two viscosities (Publication 188, section 1-2-9).
    """
    return viscosity(temperature) / viscosity(reference)


def time_at_standard_temperature(times: np.ndarray, temperatures: np.ndarray) -> np.ndarray:
    """Return the time in s at which each reading would have been reached with water at 20 °C.

    Times are in s and temperatures in °C. Each interval is divided by the viscosity ratio at its
    mean temperature.
    """
    means, places = np.unique((temperatures[:-1] + temperatures[1:]) / 2, return_inverse=True)
    ratios = np.array([viscosity_ratio(float(mean)) for mean in means])[places]
    return times[0] + np.concatenate([[0], np.cumsum(np.diff(times) / ratios)])


def density(temperature: float) -> float:
    """Return the density in kg/m³ at a temperature in °C, by the equation of Kell (1975)."""
    numerator = sum(term * temperature**power for power, term in enumerate(_DENSITY_TERMS))
    return numerator / (1 + 16.879850e-3 * temperature)


def pressure_head(pressure: float) -> float:
    """Return the height of water in m that a pressure in Pa holds up."""
    return pressure / UNIT_WEIGHT
