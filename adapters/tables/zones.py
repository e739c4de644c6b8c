"""Time zones as people name them."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

_REGIONS = {
    "PACIFIC": ("America/Los_Angeles", -8),
    "MOUNTAIN": ("America/Denver", -7),
    "CENTRAL": ("America/Chicago", -6),
    "EASTERN": ("America/New_York", -5),
}
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+-])([01]?[0-9])(?::?([0-5][0-9]))?")


@lru_cache(maxsize=256)
def zone_named(text: str) -> tzinfo | None:
    """PST and PDT are fixed offsets. PT, PPT and Pacific follow the clock."""
    word = text.strip().upper().replace("\u2212", "-").removesuffix(" TIME")
    if word in ("Z", "UT", "UTC", "GMT"):
        return UTC
    if word == "ARIZONA":
        return ZoneInfo("America/Phoenix")
    word = re.sub(r"^([PMCE])[SD]T ?/ ?\1[SD]T$", r"\1T", word)  # PST/PDT
    if found := _OFFSET.fullmatch(word):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return timezone(-offset if found[1] == "-" else offset)
    for region, (key, standard) in _REGIONS.items():
        if word in (region, f"{region} PREVAILING", f"{region[0]}T", f"{region[0]}PT"):
            return ZoneInfo(key)
        for kind, hours in (("STANDARD", standard), ("DAYLIGHT", standard + 1)):
            if word in (f"{region} {kind}", short := f"{region[0]}{kind[0]}T"):
                return timezone(timedelta(hours=hours), short)
    if not re.fullmatch(r"[A-Za-z]{2,20}(/[A-Za-z_+0-9-]{1,30}){1,2}", text.strip()):
        return None
    try:
        return ZoneInfo(text.strip())
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None
