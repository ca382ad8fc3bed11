"""Fractures layers of a KLayout layout into few rectangles and trapezoids, as a mask writer takes them.

It runs inside KLayout, or with the extra `polycleave[klayout]` as the command `polycleave-fracture`.
"""

from ._command import main
from ._files import write
from ._fracture import fracture, fracture_file
from ._report import LayerReport, Report, Snap

__all__ = ["LayerReport", "Report", "Snap", "fracture", "fracture_file", "main", "write"]
