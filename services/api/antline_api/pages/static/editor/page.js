// The editor's page: the problem's settings, rules and models, and saving the revision.

import { byId, dataIn, guardUnsaved, html } from "../dom.js";
import { API, ROOT, attempt, call } from "../service.js";
import { parseIds, parseNumber, parseText, showIds } from "./cells.js";
import { Draft } from "./draft.js";
import { TaskTable } from "./task-table.js";

const NAMED = { models: ["Model", "Demand"], station_limits: ["Limit", "Most at a station"] };
const RULES = ["together", "apart"];

const form = byId("editor");
const draft = new Draft(dataIn(form));
const { problem } = draft;
const original = JSON.stringify(draft.finished());
const leave = guardUnsaved(() => JSON.stringify(draft.finished()) !== original);
const table = new TaskTable(draft, () => RULES.forEach(drawGroups));

function entry(inputs, remove) {
  const button = html("button", { type: "button", class: "quiet", "aria-label": "Remove", click: remove }, "✕");
  return html("div", { class: "entry" }, inputs, button);
}

const showEntries = (list, entries) => byId(list).querySelector(".entries").replaceChildren(...entries);

function drawGroups(rule) {
  const groups = problem[rule] ?? [];
  showEntries(rule, groups.map((group, place) => entry(
    html("input", {
      value: showIds(group),
      placeholder: "Task ids, with commas between them",
      "aria-label": `Tasks ${rule}, group ${place + 1}`,
      change: ({ target }) => (groups[place] = parseIds(target.value)),
    }),
    () => {
      groups.splice(place, 1);
      drawGroups(rule);
    },
  )));
}

function drawNames(list) {
  const [noun, amount] = NAMED[list];
  showEntries(list, draft.names(list).map((name, place) => entry(
    [
      html("input", {
        value: name,
        "aria-label": `${noun} ${place + 1}`,
        change: ({ target }) => {
          if (draft.rename(list, name, target.value.trim())) name = target.value.trim();
          target.value = name;
          table.draw();
        },
      }),
      html("label", { class: "inline" }, amount, html("input", {
        value: problem[list][name],
        inputmode: "decimal",
        size: 6,
        change: ({ target }) => (problem[list] = { ...problem[list], [name]: parseNumber(target.value) ?? null }),
      })),
    ],
    () => {
      draft.removeName(list, name);
      drawNames(list);
      table.draw();
    },
  )));
}

function onAdd(list, add) {
  byId(list).querySelector(".add").addEventListener("click", () => {
    add();
    byId(list).querySelector(".entry:last-child input").select();
  });
}

/** A mistake in a task leads to its cell. */
function mistakeItem({ pointer, detail }) {
  const [, list, place, field] = pointer.split("/");
  if (list !== "tasks" || !place) return detail;
  return html("button", { type: "button", class: "link", click: () => table.reveal(Number(place), field) }, detail);
}

for (const input of byId("settings").querySelectorAll("input")) {
  const parse = input.inputMode ? parseNumber : parseText;
  input.value = problem[input.name] ?? "";
  input.addEventListener("change", () => (problem[input.name] = parse(input.value)));
}
for (const rule of RULES) {
  drawGroups(rule);
  onAdd(rule, () => {
    (problem[rule] ??= []).push([]);
    drawGroups(rule);
  });
}
for (const [list, [noun]] of Object.entries(NAMED)) {
  drawNames(list);
  onAdd(list, () => {
    draft.addName(list, noun);
    drawNames(list);
    table.draw();
  });
}
table.draw();

form.addEventListener("submit", (event) => event.preventDefault());
byId("save").addEventListener("click", ({ target }) => attempt(target, async () => {
  const stored = await call("POST", `${API}/problems`, draft.finished());
  leave(`${ROOT}/problems/${stored.id}`);
}, byId("mistakes"), mistakeItem));
