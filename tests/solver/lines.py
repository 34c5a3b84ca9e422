"""Seeded lines, as problem documents and run options."""

from tests.solver.oracle import Oracle


def line_of(times, predecessors=None, **fields):
    """Tasks "1", "2", ... with `predecessors` by id."""
    return {
        "tasks": [
            {"id": str(n), "time": time, "predecessors": list((predecessors or {}).get(n, ()))}
            for n, time in enumerate(times, 1)
        ],
        **fields,
    }


def random_line(random, count):
    """In no particular order, often with zero times, equal times, decimals or no precedence."""
    draw = random.choice(
        [
            lambda: random.randint(0, 9),
            lambda: random.choice([0, 3, 3, 5]),
            lambda: random.randint(20, 70),
            lambda: random.randint(1, 30) / 10,
            lambda: random.randint(1, 10**8) / 10**6,
        ]
    )
    density = random.choice([0, 0.1, 0.25, 0.5])
    tasks = [
        {
            "id": f"t{n}",
            "time": draw(),
            "predecessors": [f"t{other}" for other in range(n) if random.random() < density],
        }
        for n in range(count)
    ]
    random.shuffle(tasks)
    return {"tasks": tasks}


def add_rules(random, document):
    tasks = document["tasks"]
    ids = [task["id"] for task in tasks]
    for rule in ("together", "apart"):
        if random.random() < 0.4:
            sizes = [min(random.choice([2, 2, 3]), len(ids)) for _ in range(random.randint(1, 2))]
            document[rule] = [random.sample(ids, size) for size in sizes]
    if random.random() < 0.4:
        for task in random.sample(tasks, random.randint(1, min(3, len(tasks)))):
            task["allowed_stations"] = random.sample(range(1, 6), random.randint(1, 3))
    if random.random() < 0.4:
        document["station_limits"] = {"space": random.choice([3, 4.5, 6]), "strain": 2}
        for task in tasks:
            task["uses"] = {"space": random.choice([0, 1, 1.5, 3]), "strain": random.randint(0, 1)}
    return {}


def add_today(random, document):
    """Today's stations: mostly in order, with gaps and new tasks."""
    number = 1
    for task in sorted(document["tasks"], key=lambda task: int(task["id"][1:])):
        number += random.choice([0, 0, 0, 1, 1, 2])
        if random.random() < 0.9:
            task["current_station"] = number if random.random() < 0.93 else random.randint(1, 4)
    return {"max_moves": random.choice([0, 1, 2, 3, 5])}


def add_models(random, document):
    names = ["basic", "plus", "pro"][: random.randint(2, 3)]
    document["models"] = {name: random.choice([1, 2, 5, 12.5]) for name in names}
    for task in document["tasks"]:
        if random.random() < 0.8:
            time = task.pop("time")
            task["times"] = {
                name: round(time * random.choice([0, 1, 1, 2]), 6)
                for name in names
                if random.random() < 0.9
            }
    return {"mix_rule": random.choice(["every_model", "average"])}


def add_spreads(random, document):
    for task in document["tasks"]:
        if random.random() < 0.8:
            time = task.get("time") or max(task.get("times", {}).values(), default=0) or 1
            task["time_stddev"] = round(time * random.choice([0, 0.1, 0.3]), 6)
    return {"confidence": random.choice([0.5, 0.8, 0.95, 0.999])}


def random_goal(random, document, options):
    oracle = Oracle(document, **options)
    longest = max(oracle.need({name}) for name in oracle.tasks) or 1
    cycle = max(round(longest * random.uniform(1, 3) / 10**6, random.choice([0, 1, 6])), 0.000001)
    cycle = max(cycle, longest / 10**6)
    stations = random.randint(1, len(oracle.tasks) // 2 + 2)
    goals = [{"cycle_time": cycle}, {"stations": stations}]
    return random.choice([*goals, goals[0] | goals[1]])


def random_case(random, count, features=()):
    """A document and options, with each of the features more often than not."""
    document, options = random_line(random, count), {}
    for feature in features:
        if len(features) == 1 or random.random() < 0.6:
            options |= feature(random, document)
    return document, options | random_goal(random, document, options)
