"""Refusing what a route would pass over: `?dry_run=true` where the body takes it must not store a run."""

from collections.abc import Collection, Iterable

from fastapi import params
from fastapi.dependencies.utils import get_flat_params
from fastapi.routing import APIRoute

from engine.problems import Problem, Refusal, did_you_mean

_MOST = 10  # reported at once


def query_names(route: APIRoute) -> frozenset[str]:
    found = get_flat_params(route.dependant)
    return frozenset(each.alias for each in found if isinstance(each.field_info, params.Query))


def refuse_unknown(given: Iterable[str], known: Collection[str], what: str) -> None:
    if unknown := [name[:100] for name in given if name not in known][:_MOST]:
        raise Refusal(
            *(Problem(f"this address takes no {what} {name!r}", hint=did_you_mean(name, known)) for name in unknown)
        )
