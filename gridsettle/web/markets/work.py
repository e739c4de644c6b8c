"""Clearing and opening markets, as jobs. Each function gives a job's title and its work."""

from datetime import date

import polars as pl

from engine.problems import Refusal
from engine.wording import counted
from gridsettle.operations.arguments import to_day
from gridsettle.operations.auctions.records import market_named
from gridsettle.operations.dispatch import holding
from gridsettle.operations.dispatch.records import stage_named
from gridsettle.results import Progress
from gridsettle.web import figures
from gridsettle.web.faults import faults_of
from gridsettle.web.jobs import Outcome, Work
from gridsettle.web.links import link
from gridsettle.web.markets import finding
from gridsettle.web.visit import Visit

_MOST_NOTES = 20


def clear_reserves(visit: Visit, given: date | str, name: str | None) -> tuple[str, Work]:
    day, market = to_day(given), market_named(visit.tariff, name or None)
    if market.name in visit.tariff.stages:
        return run_dispatch(visit, given, market.name)

    def work(progress: Progress) -> Outcome:
        progress("Clearing", 0, 0)
        cleared = visit.workspace.auctions.run(day, market.name)
        outcomes = cleared.offers()["outcome"]
        counts = ", ".join(f"{(outcomes == each).sum():,} {each}" for each in ("won", "partly won", "lost", "rejected"))
        return Outcome(
            summary=f"Auction {cleared.number} had {counted(len(outcomes), 'offer')}: {counts}.",
            notes=list(cleared.notices),
            links={"See the results": link("/auctions", market.name, day)},
            data={"number": cleared.number},
        )

    return f"Clear {market.title} for {day}", work


def run_dispatch(visit: Visit, given: date | str, stage: str | None) -> tuple[str, Work]:
    day = to_day(given)
    title = stage_named(visit.tariff, stage).title if stage else "every stage"

    def work(progress: Progress) -> Outcome:
        said: list[str] = []
        outcome = Outcome(summary="The dispatch has run.", links={"See the day": link("/dispatch", day)})
        progress("Clearing", 0, 0)
        try:
            for line in holding.run_by_hand(visit.site, day, stage or None):
                said.append(line)
                progress(line.strip(), 0, 0)
        except Refusal as refusal:
            outcome.summary = "A stage was refused. Those before it stand." if said else "It was refused."
            outcome.succeeded, outcome.problems = False, faults_of(refusal, visit.site.root)[1]
        outcome.report = "\n".join(said)
        outcome.data = {"report": [line.strip() for line in said]}
        return outcome

    return f"Clear {title} for {day}", work


def open_rights(visit: Visit, auction: str, day: date | str) -> tuple[str, Work]:
    sitting = finding.rights_auction(visit, auction, day).sitting

    def work(progress: Progress) -> Outcome:
        progress("Working out AFC and PUFs", 0, 0)
        opened = visit.workspace.rights.open(sitting.name, sitting.day)
        return Outcome(
            summary=f"AFC and PUFs are posted for {counted(len(opened.products()), 'product')}.",
            notes=list(opened.notices),
            links={"See the auction": link("/rights/auctions", sitting.name, sitting.day)},
            data={"number": opened.number},
        )

    return f"Open {sitting}", work


def clear_rights(visit: Visit, auction: str, day: date | str, dry_run: bool) -> tuple[str, Work]:
    sitting = finding.rights_auction(visit, auction, day).sitting

    def work(progress: Progress) -> Outcome:
        progress("Clearing", 0, 0)
        cleared = visit.workspace.rights.clear(sitting.name, sitting.day, dry_run=dry_run)
        awards, rejections = cleared.awards(), cleared.rejections()
        won, bids = awards.filter(pl.col("mw") > 0)["bid"].n_unique(), awards["bid"].n_unique()
        revenue = figures.dollars(cleared.net_revenue)
        lead = "Nothing is stored. As the bids stand," if dry_run else f"In auction {cleared.number},"
        rejected = [
            f"{row['kind']} {row['id']} is rejected: {row['reason']}" for row in rejections.head(_MOST_NOTES).to_dicts()
        ]
        rejected += [f"{len(rejections) - _MOST_NOTES:,} more are rejected."] * (len(rejections) > _MOST_NOTES)
        return Outcome(
            summary=f"{lead} {won:,} of {counted(bids, 'bid')} won. Net revenue is {revenue}.",
            notes=[*cleared.notices, *rejected],
            links={"See the auction": link("/rights/auctions", sitting.name, sitting.day)},
            data={"number": cleared.number, "bids": bids, "won": won, "net_revenue": f"{cleared.net_revenue:.2f}"},
        )

    return f"{'Try out' if dry_run else 'Clear'} {sitting}", work
