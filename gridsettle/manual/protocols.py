"""A protocol in the manual: its diagram, and a row for each event and deadline, its base's among them."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from markupsafe import Markup

from engine.protocol.layers import Layers
from gridsettle.manual.catalogue import Catalogue, Period, Rule, Written, written
from gridsettle.manual.diagram import state_diagram
from gridsettle.manual.markup import badge, facts, folded, joined, table, tag
from gridsettle.manual.wording import Wording, is_yes, label

_TERMS = ("roles", "fields", "values", "conditions")
_VERBS = {
    "notify": "Tells",
    "notify_each": "Tells each customer for which",
    "adjust": "Adjusts the bill by",
    "resettle": "Resettles",
    "record": "Records in",
    "enter": "Enters in",
    "open": "Opens",
}


def protocol_parts(rule: Rule, catalogue: Catalogue) -> Iterator[Markup]:
    procedures = {version.first: version.rule for version in rule.built.versions}
    if base := catalogue.rules.get((rule.section, rule.keys.get("based_on", ""))):
        yield tag("p", "It builds on ", base.link, ", and is shown here in full.", class_="quiet")
    if not procedures:
        yield tag("p", "This is a template for other protocols. No case is opened under it.", class_="quiet")
    for draft in rule.built.drafts:
        version = _Version(draft.rule, rule, catalogue)
        placeholder = any(entry.fields.placeholder for entry in draft.rule.entries)
        period = Period(draft.first, draft.last, {"placeholder": placeholder})
        if len(rule.built.drafts) > 1 or any(version.wording.badges(period)):
            yield tag("h4", version.wording.when(period))
        if procedure := procedures.get(draft.first):
            yield state_diagram(procedure, rule.title)
        yield from version.tables()


class _Version:
    def __init__(self, layers: Layers, rule: Rule, catalogue: Catalogue) -> None:
        self._named = {
            kind: {name: written(entry) for name, entry in layers.named(kind).items()}
            for kind in (*_TERMS, "states", "events", "deadlines")
        }
        self.wording = Wording(catalogue, rule, {name for named in self._named.values() for name in named})

    def tables(self) -> Iterator[Markup]:
        events, deadlines = self._named["events"], self._named["deadlines"]
        opening_first = sorted(events.items(), key=lambda each: not is_yes(each[1].get("opens")))
        yield table(["Event", "Sent", "What follows"], (self._event(*each) for each in opening_first))
        yield table(["Deadline", "Due", "If it passes"], (self._deadline(*each) for each in deadlines.items()))
        for kind in (*_TERMS, "states"):
            if named := self._named[kind]:
                yield folded(f"{label(kind)} ({len(named)})", self.wording.named(named))

    def _event(self, name: str, keys: Written) -> list[object]:
        states = [*(["To open a case"] if is_yes(keys.get("opens")) else []), *self._titles("states", keys.get("in"))]
        sent = {
            "By": joined(self._titles("roles", keys.get("by")), "; "),
            "When": joined(states, "; "),
            "Needs": joined(self._titles("fields", keys.get("needs")), "; "),
            "May give": joined(self._titles("fields", keys.get("takes")), "; "),
        }
        return [self._heading(name, keys), facts(sent.items(), "inner"), self._follows(keys, "Only if")]

    def _deadline(self, name: str, keys: Written) -> list[object]:
        due = {
            "Within": keys.get("within"),
            "After" if "within" in keys else "At": self.wording.formula(keys["after"]),
            "While": joined(self._titles("states", keys.get("in")), "; "),
        }
        return [self._heading(name, keys), facts(due.items(), "inner"), self._follows(keys, "If")]

    def _heading(self, name: str, keys: Written) -> Markup:
        notes = (tag("small", keys[key]) for key in ("description", "source") if key in keys)
        mark = badge("placeholder", "open") if is_yes(keys.get("placeholder")) else ""
        return joined([tag("strong", keys["title"]), tag("small", tag("code", name)), *notes, mark])

    def _follows(self, keys: Written, lead: str) -> Markup:
        steps = [
            *(tag("p", tag("b", f"{lead}: "), title) for title in self._titles("conditions", keys.get("if"))),
            *(tag("p", tag("b", f"{lead} not: "), title) for title in self._titles("conditions", keys.get("unless"))),
            *(tag("p", "→ ", tag("strong", title)) for title in self._titles("states", keys.get("to"))),
            *(tag("p", self._effect(effect), class_="effect") for effect in keys.get("effects", ())),
            *(tag("div", self._follows(outcome, "If"), class_="outcome") for outcome in keys.get("outcomes", ())),
        ]
        return joined(steps)

    def _effect(self, keys: Written) -> Markup:
        verb = next((key for key in _VERBS if keys.get(key)), "")
        parts: list[object] = [f"{_VERBS[verb]} " + self.wording.value(keys[verb])] if verb else []
        for key, value in keys.items():
            if key not in (verb, "text") and value is not None:
                parts.append(f"{key} " + self._setting(value))
        pieces = re.split(r"(\{[^{}]*\})", " ".join((keys.get("text") or "").split()))
        text = joined(tag("var", piece) if piece.startswith("{") else piece for piece in pieces)
        return joined([joined(parts, ", "), text and tag("q", text)], ": ")

    def _setting(self, value: Any) -> Markup:
        if isinstance(value, Mapping):
            return joined((tag("code", f"{name} = ") + self.wording.value(its) for name, its in value.items()), "; ")
        return self.wording.value(value)

    def _titles(self, kind: str, names: str | list[str] | None) -> list[Markup]:
        listed = [names] if isinstance(names, str) else names or []
        return [tag("span", self._named[kind].get(name, {}).get("title", name), title=name) for name in listed if name]
