// The problem that is being edited. An edit changes only what it names, so no field is dropped.

// A problem's lists of names, and the field in which each task gives an amount for them.
const TASK_FIELD = { models: "times", station_limits: "uses" };

const withEntries = (object, change) => Object.fromEntries(change(Object.entries(object ?? {})));

export const amountOf = (amounts, name) =>
  amounts && Object.hasOwn(amounts, name) ? amounts[name] : undefined;

function unused(stem, taken, first) {
  let number = first;
  while (taken.includes(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

export class Draft {
  #added;

  constructor(problem) {
    this.problem = problem;
  }

  get tasks() {
    return this.problem.tasks;
  }

  names(list) {
    return Object.keys(this.problem[list] ?? {});
  }

  addTask() {
    const ids = this.tasks.map((task) => task.id);
    this.tasks.push({ id: unused("", ids, ids.length + 1), predecessors: [] });
    this.#added = this.tasks.at(-1);
  }

  /** The task with that id. A new id goes to the row just added if it is blank, or else to a new one. */
  taskNamed(id) {
    const known = this.tasks.find((task) => task.id === id);
    if (known) return known;
    const last = this.tasks.at(-1);
    const isBlank = last === this.#added && !last.name && !last.times && last.time === undefined;
    if (isBlank) last.id = id;
    else this.tasks.push({ id, predecessors: [] });
    this.#added = undefined;
    return this.tasks.at(-1);
  }

  /** Its successors take over its predecessors, so the order that it stood for is kept. */
  removeTask(task) {
    this.tasks.splice(this.tasks.indexOf(task), 1);
    for (const other of this.tasks) {
      const kept = other.predecessors.flatMap((id) => (id === task.id ? task.predecessors : [id]));
      other.predecessors = [...new Set(kept)];
    }
    this.#changeGroups((group) => group.filter((id) => id !== task.id));
  }

  /** Returns whether the id could be taken. */
  renameTask(task, id) {
    if (!id || this.tasks.some((other) => other !== task && other.id === id)) return false;
    const renamed = (ids) => ids.map((other) => (other === task.id ? id : other));
    for (const other of this.tasks) other.predecessors = renamed(other.predecessors);
    this.#changeGroups(renamed);
    task.id = id;
    return true;
  }

  setTime(task, time) {
    task.time = time;
    if (time !== undefined) delete task.times;
  }

  /** A time for one model turns a plain time into a time for each. */
  setAmount(task, list, name, amount) {
    if (list === "models" && !task.times) {
      task.times = withEntries(this.problem.models, (all) => all.map(([model]) => [model, task.time]));
      delete task.time;
    }
    task[TASK_FIELD[list]] = { ...task[TASK_FIELD[list]], [name]: amount };
  }

  addName(list, stem) {
    const names = this.names(list);
    this.problem[list] = { ...this.problem[list], [unused(`${stem} `, names, names.length + 1)]: 1 };
  }

  /** Returns whether the name could be taken. */
  rename(list, old, name) {
    if (!name || this.names(list).includes(name)) return name === old;
    this.#changeNames(list, (all) => all.map(([key, amount]) => [key === old ? name : key, amount]));
    return true;
  }

  /** Without its last model, a line keeps that model's times as its plain ones. */
  removeName(list, name) {
    if (list === "models" && this.names(list).length === 1) {
      for (const task of this.tasks) this.setTime(task, task.time ?? amountOf(task.times, name) ?? 0);
    }
    this.#changeNames(list, (all) => all.filter(([key]) => key !== name));
    if (!this.names(list).length) delete this.problem[list];
  }

  /** The document to store, without groups that were left empty. */
  finished() {
    const kept = (groups) => (groups?.some((g) => g.length) ? groups.filter((g) => g.length) : undefined);
    return { ...this.problem, together: kept(this.problem.together), apart: kept(this.problem.apart) };
  }

  #changeGroups(change) {
    for (const rule of ["together", "apart"]) this.problem[rule] &&= this.problem[rule].map(change);
  }

  #changeNames(list, change) {
    this.problem[list] = withEntries(this.problem[list], change);
    for (const task of this.tasks) task[TASK_FIELD[list]] &&= withEntries(task[TASK_FIELD[list]], change);
  }
}
