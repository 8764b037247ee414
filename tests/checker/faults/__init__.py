"""Certificates that must be rejected, each with the check that rejects it, from every file of this folder."""

from importlib import import_module
from pkgutil import iter_modules

_MODULES = [import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__)]
FAULTS = [fault for module in _MODULES for fault in getattr(module, "FAULTS", ())]
