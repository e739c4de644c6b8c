"""The parts of a workspace that have jobs of their own."""

from functools import cached_property
from typing import TYPE_CHECKING

from gridsettle.operations.site import Site
from gridsettle.results import Progress

if TYPE_CHECKING:
    from gridsettle.auctions import Auctions
    from gridsettle.authoring.desk import Authoring
    from gridsettle.billing import Billing
    from gridsettle.cases import Cases
    from gridsettle.dispatch import Dispatch
    from gridsettle.meters import Meters
    from gridsettle.oasis import Oasis
    from gridsettle.rights import Rights
    from gridsettle.rule_history import RuleHistory


class Parts:
    """Each is imported when first used, so that a command pays only for its own."""

    _site: Site
    _progress: Progress

    @cached_property
    def auctions(self) -> "Auctions":
        """Auctions of reserves."""
        from gridsettle.auctions import Auctions

        return Auctions(self._site)

    @cached_property
    def billing(self) -> "Billing":
        """Invoices, payments and the ledger."""
        from gridsettle.billing import Billing

        return Billing(self._site)

    @cached_property
    def cases(self) -> "Cases":
        """Disputes and other cases, and eligibility."""
        from gridsettle.cases import Cases

        return Cases(self._site)

    @cached_property
    def dispatch(self) -> "Dispatch":
        """The stages of a nodal market."""
        from gridsettle.dispatch import Dispatch

        return Dispatch(self._site)

    @cached_property
    def meters(self) -> "Meters":
        """Findings and rulings on meter readings."""
        from gridsettle.meters import Meters

        return Meters(self._site)

    @cached_property
    def oasis(self) -> "Oasis":
        """Prices from CAISO's OASIS."""
        from gridsettle.oasis import Oasis

        return Oasis(self._site, self._progress)

    @cached_property
    def rules(self) -> "RuleHistory":
        """Changes to the rules, and their history."""
        from gridsettle.rule_history import RuleHistory

        return RuleHistory(self._site, self._progress)

    @cached_property
    def rights(self) -> "Rights":
        """Transmission rights: their registry and their auctions."""
        from gridsettle.rights import Rights

        return Rights(self._site)

    @cached_property
    def authoring(self) -> "Authoring":
        """Schemas, scaffolds, blank tables and the manual."""
        from gridsettle.authoring.desk import Authoring

        return Authoring(self._site)
