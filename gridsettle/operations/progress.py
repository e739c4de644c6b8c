"""Saying how far the settling of a day has come."""

from collections.abc import Collection
from itertools import count

from engine.settlement.lines import Lines
from engine.settlement.run import Settlement
from engine.settlement.whole_day import settle_day
from gridsettle.results import Progress


def settle_with_progress(run: Settlement, only: Collection[str] | None, progress: Progress) -> list[Lines]:
    done, total = count(), len(run.tariff.charge_types if only is None else only)
    return settle_day(run, only, lambda code: progress(f"Settling {run.day}: {code}", next(done), total))
