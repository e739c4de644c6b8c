"""The two kinds of simulation: a random story from a seed, and one story struck at every step in turn."""

import copy
from itertools import count
from random import Random

from tests.simulation.acts import DAYS, Acts
from tests.simulation.money import check_all_is_billed
from tests.simulation.places import POSTGRESQL, SQLITE, WAL
from tests.simulation.simulation import Simulation
from tests.simulation.steps import FILE_STEPS, FULL, JUMP, KILL, RESTART, RIVAL, Fault

_ACTS = {
    "figures": 3,
    "inbox": 3,
    "junk": 1,
    "settle": 4,
    "invoice": 3,
    "pay": 4,
    "reverse": 1,
    "pay_out": 1,
    "dispute": 2,
    "grant": 4,
    "scheduler": 3,
    "back_up": 1,
}
_ROOM = (0, 0, 100, 5_000, 60_000)  # bytes to a file on a full disk: none, or enough to tear a file or a commit
_JUMPS = (-24 * 90, -24 * 8, -25, -1, 25, 24 * 8, 24 * 90)  # hours


def random_story(scratch, storage, server, seed, length):
    """Gives the counts of acts and faults."""
    random = Random(f"{seed} {storage}")
    with Simulation(scratch, storage, server).running(f"seed {seed}") as simulation:
        acts, put_off = Acts(simulation, random), []
        simulation.do(acts.customers())
        simulation.do(acts.figures())
        kinds = [KILL, FULL, RIVAL, JUMP, KILL, RIVAL, *[RESTART, RESTART] * (storage == POSTGRESQL)]
        for kind in random.sample(kinds * (length // len(kinds) + 1), length):
            if random.random() < 0.2:
                simulation.move_clock(hours=random.choice(_JUMPS))
                simulation.tally[JUMP] += 1
            else:
                simulation.move_clock(hours=random.randrange(72))
            put_off += _one_turn(simulation, acts, kind, random)
        for act in put_off:
            simulation.see_through(act)
        _wind_up(simulation, acts)
    return simulation.tally


def _one_turn(simulation, acts, kind, random):
    """Gives the acts that failed and are not tried again until the end."""
    act, rival = _any_act(acts, random), None
    fault = _any_fault(act, kind, random)
    if fault.kind == RIVAL or (fault.kind == RESTART and random.random() < 0.5):
        rival = act if random.random() < 0.4 else _any_act(acts, random)
    outcome = simulation.do(act, fault, rival, kill_first=fault.kind == RIVAL and random.random() < 0.2)
    before, put_off = simulation.before, []
    if rival and rival[0] == "import" and not outcome.step:
        put_off.append(rival)
    for file in sorted({each[1] for each in (act, rival) if each and each[0] == "back up" and each[1].exists()}):
        _try_restoring(simulation, file, before, random, move_in=not rival)
    if outcome.end != "done":
        simulation.see_through(act) if random.random() < 0.6 else put_off.append(act)
    return [each for each in put_off if each[0] != "back up"]


def _try_restoring(simulation, file, before, random, *, move_in):
    storage = random.choice([SQLITE, WAL, POSTGRESQL] if simulation.storage == POSTGRESQL else [SQLITE, WAL])
    fault = Fault(random.choice([KILL, FULL]), (*FILE_STEPS, "commit", "committed"), random.randrange(1, 150))
    place = simulation.restore(file, storage, fault, before) or simulation.restore(file, storage, None, before)
    if move_in and storage == simulation.storage:
        simulation.place, place = place, simulation.place
    place.discard(simulation.server)


def _any_act(acts, random):
    while not (act := getattr(acts, random.choices(list(_ACTS), list(_ACTS.values()))[0])()):
        pass
    return act


def _any_fault(act, kind, random):
    if act[0] == "back up":
        most = {"open": 1, "sync": 2, "rename": 1, "read": 40}
    else:
        most = {"begin": 1, "change": 4, "commit": 1, "committed": 1, "read": 8}
        most |= {"open": 2, "sync": 4, "rename": 2} if act[0] in ("import", "settle", "pass") else {}
    step = random.choice(list(most))
    nth = random.randint(1, most[step] * (random.choice([1, 4]) if act[0] == "pass" else 1))
    return Fault(kind, (step,), nth, random.choice({FULL: _ROOM, JUMP: _JUMPS}.get(kind, [0])))


def _wind_up(simulation, acts):
    """With the faults over, the scheduler alone must bill everything, but for credits that have no run to go on."""
    simulation.now = simulation.latest
    for days in (100, 7, 7):
        simulation.move_clock(days=days)
        simulation.do(acts.scheduler())
    if len(simulation.model.records["adjustments"]) > len(simulation.model.records["placements"]):
        simulation.do(acts.settle())
        simulation.do(acts.invoice())
    check_all_is_billed(simulation.model)
    assert simulation.do(("verify",)).reply == len(simulation.model.records["runs"])


def every_step(scratch, storage, server, kind, steps, only=None):
    """Each act of one story is struck at its first step, then on a new copy at its second, and so on to its last."""
    with Simulation(scratch, storage, server).running(f"a {kind} at every step") as simulation:
        acts = Acts(simulation, Random(0))
        simulation.do(acts.customers())
        for days, name, *details in (
            (0, "figures", DAYS[0]),
            (0, "settle"),
            (0, "invoice"),
            (1, "dispute"),
            (0, "grant"),
            (14, "pay"),
            (0, "pay_out"),
            (0, "reverse"),
            (0, "inbox", DAYS[1]),
            (0, "junk"),
            (0, "back_up"),
        ):
            simulation.move_clock(days=days)
            act = getattr(acts, name)(*details)
            if not only or name in only:
                _strike_each(simulation, act, kind, steps)
            simulation.do(act)
        _wind_up(simulation, acts)
    return simulation.tally


def _strike_each(simulation, act, kind, steps):
    place, model, server = simulation.place, simulation.model, simulation.server
    for nth in count(1):
        simulation.place = place.copy(simulation.scratch / f"copy-{simulation.number()}", server)
        simulation.model = copy.deepcopy(model)
        rival = act if kind == RIVAL else None
        outcome = simulation.do(act, Fault(kind, steps, nth), rival)
        if outcome.step:
            simulation.see_through(act)
        if act[0] == "back up":
            simulation.restore(act[1], SQLITE).discard(server)
            act[1].unlink()
        simulation.place.discard(server)
        if not outcome.step:
            break
    simulation.place, simulation.model = place, model
