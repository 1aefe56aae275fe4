"""The pint registry that lessons and answer checks share.

>>> (36 * units("m^3/h")).m_as("L/s") > 9.99
True
"""

from typing import Any

import pint

units: Any = pint.get_application_registry()
