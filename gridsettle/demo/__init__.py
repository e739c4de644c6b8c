"""Made-up input files for a tariff, described by the YAML file of that name in this package."""

from gridsettle.demo.generation import Demo, default_tariff, generate, tariffs

__all__ = ["Demo", "default_tariff", "generate", "tariffs"]
