"""Stream one message through its sender's profile."""

from typing import TYPE_CHECKING

from adapters.eide.accounts import Accounts
from adapters.eide.envelope import find_message, peek
from adapters.eide.faults import Faults
from adapters.eide.fields import Fields
from adapters.eide.profiles import Paths, Profile, Profiles
from adapters.safe_xml import Element, local_name, stream
from adapters.xml_runs import drop_before, lines_like, runs, texts_like
from engine.intake.feed import Feed

if TYPE_CHECKING:
    from adapters.eide.validation import Validation


def read(name: str, content: bytes, profiles: Profiles) -> list[Feed]:
    """The readings of the file's message, or a refusal with all that is wrong with it."""
    kind, sender = peek(name, content)
    profile = profiles.of(sender)
    method = profile.settings.methods[kind]
    faults = Faults(name)
    fields = Fields(faults, profile.settings.zone)
    accounts = Accounts(method, profile.settings.units, fields, faults)
    walk = _Walk(kind, method.paths, accounts, faults, profile)
    message = walk.run(name, content)
    issued = fields.moment(message, "MessageInfo/TimeStamp")
    message_id, _ = fields.find(message, "MessageInfo/SysGenID") or ("", message)
    fields.find(message, "MessageInfo/Sender")
    walk.validate(message)
    faults.raise_any()
    return [Feed(name, kind, ("account",), accounts.rows(), issued, sender, message_id)]


class _Walk:
    """Hands quantities and accounts on as they end, and prunes the tree behind them."""

    def __init__(self, kind: str, paths: Paths, accounts: Accounts, faults: Faults, profile: Profile) -> None:
        self._kind, self._paths, self._accounts, self._faults = kind, paths, accounts, faults
        self._to_account = [kind, *paths.account.split("/")]
        self._to_quantity = [*self._to_account, *paths.quantity.split("/")]
        self._spent: Element | None = None
        self._spent_account: Element | None = None
        self._validation: Validation | None = None
        if profile.xsd:
            from adapters.eide import validation  # xmlschema is slow to import, and most commands never need it

            self._validation = validation.Validation(profile, profile.xsd, self._to_account, self._to_quantity, faults)

    def run(self, name: str, content: bytes) -> Element:
        """Read the whole file, and return what is left of the message's element."""
        parent, to_parent = None, _route(None)
        elements = stream(name, content, {self._kind, self._to_account[-1], self._to_quantity[-1]})
        for run in runs(elements, self._to_quantity[-1]):
            element = run[0]
            if element.getparent() is not parent:
                parent = element.getparent()
                to_parent = _route(parent)
            route = [*to_parent, local_name(element)]
            if route == self._to_quantity:
                self._take(run)
            elif route == self._to_account:
                self._accounts.close_account(element)
                self._prune_account(element)
            elif to_parent[:1] == [self._kind] and route[-1] == self._to_quantity[-1]:
                cause = f"{route[-1]} is at {'/'.join(route)}, not at {'/'.join(self._to_quantity)}"
                for each in run:
                    self._faults.add("misplaced", each, cause, "The sender's profile gives the paths.")
        return find_message(name, element.getroottree().getroot())

    def validate(self, message: Element) -> None:
        if not _descendants(message, self._to_account[1:]):
            self._faults.add("no accounts", message, f"{self._kind} has no {self._paths.account}")
        if self._validation:
            self._validation.finish(message)
            return
        # With no schema, nothing else would notice a misspelt account or quantity.
        for path, route in ((self._paths.account, self._to_account), (self._paths.quantity, self._to_quantity)):
            for child in _descendants(message, [*route[1:-1], "*"]) if "/" in path else ():
                if local_name(child) != route[-1]:
                    self._faults.add("stray", child, f"{route[-2]} holds {local_name(child)}, not {route[-1]}")

    def _take(self, run: list[Element]) -> None:
        """Sibling quantities: all at once if they are sound and like the first, and else one by one."""
        model, last, count = run[0], run[-1], len(run) - 1
        self._take_one(model)
        if self._spent is model and not self._faults.count and count:
            leaves = self._accounts.leaves(model)
            texts = leaves and texts_like(model, last, count, leaves)
            lines = texts and lines_like(model, leaves[1], count)
            if texts and lines and self._allows(model, leaves, texts) and self._accounts.add_like(texts, lines):
                del run[:-1]
                drop_before(model, last)
                self._spent = last
                return
        for quantity in run[1:]:
            self._take_one(quantity)

    def _allows(self, model: Element, leaves: list[Element], texts: list[list[str]]) -> bool:
        return not self._validation or self._validation.quantities.allows(model, zip(leaves, texts, strict=True))

    def _take_one(self, quantity: Element) -> None:
        self._accounts.add_quantity(quantity)
        self._prune(self._spent, quantity)
        is_done = self._validation is None or self._validation.is_done_with(quantity)
        self._spent = quantity if is_done else None

    def _prune_account(self, account: Element) -> None:
        self._prune(self._spent_account, account)
        is_done = self._validation and not self._faults.count and self._validation.accounts.is_valid(account)
        self._spent_account = account if is_done else None

    def _prune(self, spent: Element | None, element: Element) -> None:
        """Remove the one before this element. The parser is past it, and to the schema this one stands for both."""
        parent = element.getparent()
        if spent is not None and parent is not None and element.getprevious() is spent:
            has_text_after = bool((spent.tail or "").strip())
            if element.tag == spent.tag and not has_text_after:
                parent.remove(spent)
                if self._faults.blamed:
                    self._faults.blamed.difference_update(spent.iter())  # or they would keep it in memory


def _descendants(element: Element, route: list[str]) -> list[Element]:
    return element.findall("/".join(f"{{*}}{name}" for name in route))


def _route(element: Element | None) -> list[str]:
    """The local names down to the element, from the root or from just inside a SOAP Body."""
    names = [] if element is None else [local_name(each) for each in (element, *element.iterancestors())][::-1]
    return names[2:] if names[:2] == ["Envelope", "Body"] else names
