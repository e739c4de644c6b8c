"""Auctions of transmission rights. `run_auction` is the entry point, and `prepare` and `clear` are its two halves."""

from engine.markets.rights.auction import clear, run_auction
from engine.markets.rights.market import Market, prepare
from engine.markets.rights.records import Auction, Envelope, Flexibility, Period, Range, Right, Settings
from engine.markets.rights.result import Result
from engine.markets.rights.x_factors import propose_x_factors

__all__ = [
    "Auction",
    "Envelope",
    "Flexibility",
    "Market",
    "Period",
    "Range",
    "Result",
    "Right",
    "Settings",
    "clear",
    "prepare",
    "propose_x_factors",
    "run_auction",
]
