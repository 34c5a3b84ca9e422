// Where each task is and which are pinned, with the steps that led there.

export class Placement {
  #done = [];
  #undone = [];

  constructor(problem, stations) {
    this.problem = problem;
    const pinned = problem.tasks.filter((task) => task.allowed_stations?.length === 1);
    this.pinnedAtFirst = new Set(pinned.map((task) => task.id));
    this.tasks = new Map(stations.flatMap(({ number, tasks }) =>
      tasks.map((id) => [id, { station: number, pinned: this.pinnedAtFirst.has(id) }])));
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
    this.#done.push([id, old]);
    this.#undone = [];
    this.tasks.set(id, { ...old, ...change });
  }

  /** Returns the task that it changed, if any. So does `redo`. */
  undo() {
    return this.#swap(this.#done, this.#undone);
  }

  redo() {
    return this.#swap(this.#undone, this.#done);
  }

  /** The task ids at each station, as an evaluation takes them. */
  stations() {
    const stations = [];
    for (const [id, { station }] of this.tasks) (stations[station - 1] ??= []).push(id);
    return Array.from(stations, (ids) => ids ?? []);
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

  #swap(from, to) {
    if (!from.length) return undefined;
    const [id, state] = from.pop();
    to.push([id, this.tasks.get(id)]);
    this.tasks.set(id, state);
    return id;
  }
}
