// The editor's table of tasks, a page at a time.

import { byId, html } from "../dom.js";
import { Refusal, tell } from "../service.js";
import { parseBlock, parseIds, parseNumber, parseStations, parseText, showIds } from "./cells.js";
import { amountOf } from "./draft.js";

const PAGE = 100;

const plain = (field, title, parse, kind = "number") => ({
  field, title, kind,
  show: (task) => (Array.isArray(task[field]) ? task[field].join(", ") : task[field]),
  store: (task, text) => void (task[field] = parse(text)),
});

const EXTRAS = [
  plain("time_stddev", "Spread (std. dev.)", parseNumber),
  plain("allowed_stations", "Allowed stations", parseStations, "short"),
  plain("current_station", "Today's station", parseNumber),
];

export class TaskTable {
  #table = byId("tasks");
  #first = 0;
  #found = [];
  #cells = [];

  /** `onRename` is called when a task's id has changed or gone, which the rules may show. */
  constructor(draft, onRename) {
    this.draft = draft;
    this.onRename = onRename;
    for (const box of byId("extras").querySelectorAll('[type="checkbox"]')) {
      box.checked = draft.tasks.some((task) => task[box.value] !== undefined);
    }
    byId("extras").addEventListener("input", () => this.draw(0));
    byId("add-task").addEventListener("click", () => {
      draft.addTask();
      this.reveal(draft.tasks.length - 1, "id");
    });
    this.#table.addEventListener("keydown", (event) => this.#step(event));
    this.#table.addEventListener("paste", (event) => this.#paste(event));
  }

  draw(first = this.#first) {
    const sought = byId("find").value.trim().toLowerCase();
    const found = this.draft.tasks.filter((task) => `${task.id} ${task.name ?? ""}`.toLowerCase().includes(sought));
    this.#found = found;
    this.#first = first < found.length ? first : Math.max(first - PAGE, 0);
    const columns = this.#columns();
    this.#cells = [];
    this.#table.replaceChildren(
      html("thead", {}, html("tr", {}, columns.map(({ title, kind }) => html("th", { class: kind }, title)), html("td"))),
      html("tbody", {}, found.slice(this.#first, this.#first + PAGE).map((task) => this.#row(task, columns))),
    );
    this.#fill();
    this.#drawPager(found.length);
  }

  /** Go to a task's field, by the task's place in the problem. */
  reveal(place, field) {
    byId("find").value = "";
    const box = [...byId("extras").querySelectorAll("input")].find(({ value }) => value === field);
    if (box) box.checked = true;
    this.draw(place - (place % PAGE));
    const row = this.#cells.filter(({ task }) => task === this.draft.tasks[place]);
    (row.find(({ column }) => column.field === field) ?? row[0])?.input.focus();
  }

  #columns() {
    const { draft } = this;
    const names = (list, field) => new Set([...draft.names(list), ...draft.tasks.flatMap((task) => Object.keys(task[field] ?? {}))]);
    const amounts = (list, field) => [...names(list, field)].map((name) => ({
      field, title: name, kind: "number",
      show: (task) => amountOf(task[field], name),
      hint: (task) => (list === "models" ? task.time ?? 0 : ""),
      store: (task, text) => draft.setAmount(task, list, name, parseNumber(text)),
    }));
    const models = amounts("models", "times");
    const extras = EXTRAS.filter(({ field }) => byId("extras").querySelector(`[value="${field}"]`).checked);
    return [
      { ...plain("id", "Id", parseText, "short"), store: (task, text) => this.#rename(task, text.trim()) },
      plain("name", "Name", parseText, "long"),
      { ...plain("time", models.length ? "Time, all models" : "Time"), store: (task, text) => draft.setTime(task, parseNumber(text)) },
      ...models,
      { ...plain("predecessors", "Predecessors", parseIds, "list"), show: (task) => showIds(task.predecessors) },
      ...extras,
      ...amounts("station_limits", "uses"),
    ];
  }

  /** Returns the reason if the id cannot be taken. */
  #rename(task, id) {
    if (id === task.id) return undefined;
    if (!this.draft.renameTask(task, id)) return "Each task needs an id of its own.";
    return void this.onRename();
  }

  #row(task, columns) {
    const cells = columns.map((column) => {
      const input = html("input", {
        inputmode: column.kind === "number" && "decimal",
        input: () => input.setCustomValidity(""),
        change: () => {
          input.setCustomValidity(column.store(task, input.value) ?? "");
          input.reportValidity();
          this.#fill();
        },
      });
      this.#cells.push({ task, column, input });
      return html("td", { class: column.kind }, input);
    });
    const remove = () => {
      this.draft.removeTask(task);
      this.onRename();
      this.draw();
    };
    const button = html("button", { type: "button", class: "quiet", "aria-label": `Remove task ${task.id}`, click: remove }, "✕");
    return html("tr", {}, cells, html("td", {}, button));
  }

  /** One edit can change other cells, as a new id does its successors'. */
  #fill() {
    for (const { task, column, input } of this.#cells) {
      input.value = column.show(task) ?? "";
      input.placeholder = column.hint?.(task) ?? "";
      input.ariaLabel = `${column.title} of task ${task.id}`;
    }
  }

  #drawPager(count) {
    const last = Math.min(this.#first + PAGE, count);
    const button = (title, first, disabled) => html("button", { type: "button", disabled, click: () => this.draw(first) }, title);
    byId("pager").replaceChildren(...(count <= PAGE ? [] : [
      button("Previous", this.#first - PAGE, this.#first === 0),
      `${this.#first + 1} to ${last} of ${count}`,
      button("Next", last, last === count),
    ]));
  }

  /** Cells from a spreadsheet fill down and to the right. Rows that start with ids go to those tasks. */
  #paste(event) {
    const rows = parseBlock(event.clipboardData.getData("text/plain"));
    const place = this.#cells.findIndex(({ input }) => input === event.target);
    if (place < 0 || rows.flat().length < 2) return;
    event.preventDefault();
    event.target.blur(); // stores what was typed there, which would otherwise be stored last
    const { task, column } = this.#cells[place];
    const columns = this.#columns().slice(event.target.parentNode.cellIndex);
    const below = this.#found.slice(this.#found.indexOf(task));
    const withIds = column.field === "id";
    const misfit = rows.findIndex((row, down) =>
      row.slice(columns.length).some(Boolean) || (row.some(Boolean) && !(withIds ? row[0].trim() : below[down])));
    if (misfit >= 0) {
      const detail = `Nothing was pasted: row ${misfit + 1} has no task or goes beyond the last column. New tasks are pasted in the Id column, each with its id.`;
      return tell(new Refusal([{ detail }]));
    }
    rows.forEach((row, down) => {
      const target = withIds ? row[0].trim() && this.draft.taskNamed(row[0].trim()) : below[down];
      if (target) columns.slice(0, row.length).forEach(({ store }, across) => store(target, row[across]));
    });
    this.draw();
    this.#cells[place].input.focus();
  }

  /** Enter and the arrows go up and down a column, as in a spreadsheet. */
  #step(event) {
    const way = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    const cell = event.target.closest("td");
    if (!way || !event.target.matches("input")) return;
    event.preventDefault();
    this.#table.rows[cell.parentNode.rowIndex + way]?.cells[cell.cellIndex].querySelector("input")?.select();
  }
}
