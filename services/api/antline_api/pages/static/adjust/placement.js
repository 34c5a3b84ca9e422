// Where each task is, which are pinned and who works where, with the steps that led there.

export class Placement {
  #done = [];
  #undone = [];

  constructor(problem, stations) {
    this.problem = problem;
    const pinned = problem.tasks.filter((task) => task.allowed_stations?.length === 1);
    this.pinnedAtFirst = new Set(pinned.map((task) => task.id));
    this.tasks = new Map(stations.flatMap(({ number, tasks }) =>
      tasks.map((id) => [id, { station: number, pinned: this.pinnedAtFirst.has(id) }])));
    // Without a team, the number of operators at each station. With one, the station of each.
    this.counts = new Map(stations.map(({ number, operators }) => [number, operators ?? 1]));
    this.places = new Map(stations.flatMap(({ number, staff = [] }) => staff.map((id) => [id, number])));
  }

  get hasTeam() {
    return this.problem.team?.length > 0;
  }

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  /** `change` holds a new `station` or `pinned`. */
  set(id, change) {
    const old = this.tasks.get(id);
    if (Object.entries(change).every(([name, value]) => old[name] === value)) return;
    this.#step(id, [[this.tasks, id, { ...old, ...change }]]);
  }

  /** `task` is the one to select when the step is undone. So it is in `place`. */
  setCount(task, station, count) {
    this.#step(task, [[this.counts, station, count]]);
  }

  /** Each of `moves` is an operator's id and their new station, or undefined to set them free. */
  place(task, moves) {
    this.#step(task, moves.map(([id, station]) => [this.places, id, station]));
  }

  /** Returns the task that the step was about, if there was a step. So does `redo`. */
  undo() {
    return this.#swap(this.#done, this.#undone);
  }

  redo() {
    return this.#swap(this.#undone, this.#done);
  }

  staffAt(station) {
    return [...this.places].filter(([, own]) => own === station).map(([id]) => id);
  }

  countAt(station) {
    return this.hasTeam ? this.staffAt(station).length : this.counts.get(station) ?? 1;
  }

  /** The stations that hold work. Those who stand at any other are free. */
  openStations() {
    return new Set([...this.tasks.values()].map(({ station }) => station));
  }

  /** Each station's task ids and operators, as an evaluation takes them. */
  stations() {
    const stations = [];
    for (const [id, { station }] of this.tasks) (stations[station - 1] ??= []).push(id);
    return Array.from(stations, (tasks, place) => {
      const operators = tasks ? this.countAt(place + 1) : 0;
      if (this.hasTeam && operators) return { tasks, staff: this.staffAt(place + 1) };
      return operators > 1 ? { tasks, operators } : tasks ?? [];
    });
  }

  /** The first and last stations that a task's predecessors and successors leave to it. */
  window(id) {
    let [first, last] = [1, Infinity];
    for (const task of this.problem.tasks) {
      if (task.predecessors.includes(id)) last = Math.min(last, this.tasks.get(task.id).station);
      for (const before of task.id === id ? task.predecessors : []) {
        first = Math.max(first, this.tasks.get(before).station);
      }
    }
    return [first, last];
  }

  /** The problem, with each pin as the one station that its task is allowed. */
  pinnedProblem() {
    const tasks = this.problem.tasks.map((task) => {
      const { station, pinned } = this.tasks.get(task.id);
      if (pinned) return { ...task, allowed_stations: [station] };
      return this.pinnedAtFirst.has(task.id) ? { ...task, allowed_stations: undefined } : task;
    });
    return { ...this.problem, tasks };
  }

  /** Each of `entries` is a map, a key and its new value. */
  #step(task, entries) {
    this.#undone = [{ task, entries }];
    this.redo();
  }

  #swap(from, to) {
    if (!from.length) return undefined;
    const { task, entries } = from.pop();
    to.push({ task, entries: entries.map(([map, key]) => [map, key, map.get(key)]) });
    for (const [map, key, value] of entries) map.set(key, value);
    return task;
  }
}
