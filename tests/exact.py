"""A plain exact simulator: Gillespie's method, with a queue of eggs. It shares only the events with the engine."""

import heapq
import math
import random

from chagas.scenarios.scenario import model_of, phases_of

_FUNCTIONS = {
    "pos": lambda x: max(x, 0),
    "ratio": lambda a, b: a / b if b else 0,
    "case": lambda choice, *options: options[choice],
    "exp": math.exp,
}


def _rates_of(model):
    """A function from the constants and the states to every event's rate."""
    varying = [name for name in model.terms if name not in model.constants]
    varying.sort(key=lambda name: len(model.reached_by(name)))
    used = {name for event in model.events for name in model.reached_by(event.rate)}
    lines = [f"{name} = {model.terms[name]}" for name in varying if name in used]
    lines.append(f"rates = [{', '.join(event.rate for event in model.events)}]")
    code = compile("\n".join(lines).replace("^", "**"), "events", "exec")

    def rates(constants, state):
        exec(code, constants, names := dict(state))
        return names["rates"]

    return rates


def exact_runs(scenario, end, count):
    """Each run's state on the last day, with its number of `eggs`. Totals and starts must be whole."""
    model = model_of(scenario)
    rates_of = _rates_of(model)
    draws = random.Random(0)
    delay = scenario.values.get(model.delay, 0)
    phases = [
        (
            day,
            {name: float(value) if name not in model.choices else value for name, value in model.derive(values).items()}
            | _FUNCTIONS,
        )
        for day, values in phases_of(scenario)
    ]
    turns = sorted(
        {end, *(day - lag for day, _constants in phases for lag in (0, delay) if -delay < day - lag < end), 0}
    )
    start = {each.name: round(model.value_of(each.on_day_0, model.derive(scenario.values))) for each in model.states}

    def constants_on(day):
        return [constants for begins, constants in phases if begins <= max(day, 0)][-1]

    def one_run():
        state, eggs, day = dict(start), [], -delay
        for turn in turns:
            now, at_hatching = (constants_on((day + turn) / 2 + lag) for lag in (0, delay))
            while day < turn:
                rates = rates_of(now, state)
                laying = rates if at_hatching is now else rates_of(at_hatching, state)
                rates = [
                    later if event.delayed else rate * (day >= 0)
                    for event, rate, later in zip(model.events, rates, laying, strict=True)
                ]
                next_day = day + draws.expovariate(sum(rates)) if sum(rates) else math.inf
                if eggs and eggs[0][0] < min(next_day, turn):
                    day, change = heapq.heappop(eggs)
                elif next_day >= turn:
                    day, change = turn, {}
                else:
                    (event,) = draws.choices(model.events, rates)
                    day, change = next_day, {} if event.delayed else event.change
                    if event.delayed:
                        heapq.heappush(eggs, (day + delay, event.change))
                for name, size in change.items():
                    state[name] += size
        return state | {"eggs": len(eggs)}

    return [one_run() for _ in range(count)]
