"""Closed outlines from a DXF file, and pieces back into one. It needs the extra `polycleave[dxf]`."""

try:
    from ._files import Profiles, read, write
except ImportError as error:
    raise ImportError(f"{error}; install it with: pip install 'polycleave[dxf]'") from error

__all__ = ["Profiles", "read", "write"]
