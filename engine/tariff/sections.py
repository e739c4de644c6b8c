"""Every section of rule files with the shape of a rule in it, for whatever describes or compares them all."""

from pydantic import BaseModel

from engine.tariff.readers import SHAPES

SECTIONS: dict[str, type[BaseModel]] = dict(SHAPES)
