"""The Unicode properties that today's engines know and our tables do not."""

from __future__ import annotations

from ...chars.properties import loosely
from .foreign import ForeignParser

TABLES = "15.0"
NEWER = {
    "15.1": "IDS_Unary_Operator IDSU ID_Compat_Math_Start ID_Compat_Math_Continue InCB",
    "16.0": "Garay Gara Gurung_Khema Gukh Kirat_Rai Krai Ol_Onal Onao Sunuwar Sunu Todhri Todr "
    "Tulu_Tigalari Tutg Modifier_Combining_Mark MCM",
    "17.0": "Beria_Erfe Berf Sidetic Sidt Tai_Yo Tayo Tolong_Siki Tols",
}


def unknown_property(parser: ForeignParser, written: str, start: int) -> Exception:
    prefix, _, value = loosely(written).removeprefix("^").replace(":", "=").rpartition("=")
    for version, names in NEWER.items():
        if prefix in ("", "sc", "scx", "script", "scriptextensions") and value in map(loosely, names.split()):
            message = f"the property {written!r} came with Unicode {version}, and our tables are of {TABLES}"
            return parser.untranslatable(f"{message}; write its ranges in a set", start)
    return parser.error(f"unknown property {written!r} in our tables, which are of Unicode {TABLES}", start)
