// The adjust page. Each change is sent to the service, which scores the balance.

import "../charts/yamazumi.js";
import { byId, guardUnsaved } from "../dom.js";
import { API, ROOT, attempt, call, latestOnly, tell } from "../service.js";
import { enableDragging } from "./dragging.js";
import { Placement } from "./placement.js";
import { StaffPanel } from "./staff.js";

const setup = JSON.parse(byId("setup").textContent);
const placement = new Placement(setup.problem, setup.stations);
const staff = new StaffPanel(placement, setup.rules.absent, () => update());
const chart = document.querySelector("yamazumi-chart");
const [moveFields, saveFields] = [byId("move").elements, byId("save").elements];
const cycleField = byId("cycle");
const score = latestOnly();
const leave = guardUnsaved(() => placement.canUndo);
let selected = setup.stations[0].tasks[0];

const cycleTime = () => Number(cycleField.value) || Number(cycleField.defaultValue) || null;
const numberIn = (id) => (byId(id)?.value ? Number(byId(id).value) : null);
const rules = () => ({ ...setup.rules, max_moves: numberIn("max-moves"), max_parallel: numberIn("max-parallel") });
const balance = () => ({ ...rules(), cycle_time: cycleTime(), stations: placement.stations() });
const label = () => saveFields.label.value.trim() || null;
const lastStation = () => placement.stations().length;

function select(id) {
  selected = id;
  const { station, pinned } = placement.tasks.get(id);
  const [first, last] = placement.window(id);
  moveFields.task.value = id;
  moveFields.station.value = station;
  moveFields.station.max = lastStation() + 1;
  byId("pin").checked = pinned;
  const span = last === Infinity ? `station ${first} or later` : first === last ? `only station ${first}` : `stations ${first} to ${last}`;
  byId("window").textContent = `Task ${id} is at station ${station}. ` +
    (first > last ? "No station suits both its predecessors and its successors." : `Its precedences allow ${span}.`);
  staff.show(id);
  chart.select(id, [first, last]);
}

async function update(id = selected) {
  const pins = [...placement.tasks].filter(([, task]) => task.pinned).map(([name]) => name);
  byId("undo").disabled = !placement.canUndo;
  byId("redo").disabled = !placement.canRedo;
  byId("solve").disabled = !pins.length && !placement.pinnedAtFirst.size;
  byId("pins").textContent = pins.length ? `Pinned: ${pins.slice(0, 12).join(", ")}${pins.length > 12 ? " …" : "."}` : "";
  saveFields.save.disabled = true;
  select(id);
  try {
    const scored = await score("POST", location.pathname, balance());
    if (!scored) return;
    byId("trouble").hidden = true;
    byId("figures").innerHTML = scored.figures;
    byId("violations").innerHTML = scored.violations;
    saveFields.save.disabled = !scored.valid;
    for (const task of scored.chart.stations.flatMap((station) => station.tasks)) {
      task.pinned = placement.tasks.get(task.id).pinned;
    }
    chart.show({ ...scored.chart, slots: [...scored.chart.slots, lastStation() + 1] });
  } catch (error) {
    tell(error);
  }
}

function change(id, what) {
  placement.set(id, what);
  update(id);
}

function selectNext(way) {
  const order = chart.taskIds();
  select(order[order.indexOf(selected) + way] ?? selected);
}

function shift(way) {
  const station = placement.tasks.get(selected).station + way;
  if (station >= 1) change(selected, { station });
}

const togglePin = () => change(selected, { pinned: !placement.tasks.get(selected).pinned });

const KEYS = {
  ArrowLeft: () => shift(-1),
  ArrowRight: () => shift(1),
  ArrowUp: () => selectNext(1),
  ArrowDown: () => selectNext(-1),
  p: togglePin,
  P: togglePin,
  "+": () => staff.add(),
  "=": () => staff.add(), // the same key, without Shift
  "-": () => staff.remove(),
  s: () => staff.swap(),
  S: () => staff.swap(),
};

enableDragging(chart, {
  onPress: (id) => {
    select(id);
    chart.focusSelected();
  },
  onDrop: (id, station) => change(id, { station }),
});

chart.addEventListener("focusin", ({ target }) => {
  if (target.dataset.task !== undefined && target.dataset.task !== selected) select(target.dataset.task);
});

chart.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !event.target.matches("[data-task]")) return;
  if (!KEYS[event.key]) return;
  event.preventDefault();
  KEYS[event.key]();
  if (!byId("staff").contains(document.activeElement)) chart.focusSelected(); // unless it asks who
});

addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && !event.target.matches("input") && event.key.toLowerCase();
  if (key !== "z" && key !== "y") return;
  event.preventDefault();
  update(key === "z" && !event.shiftKey ? placement.undo() : placement.redo());
});

byId("undo").addEventListener("click", () => update(placement.undo()));
byId("redo").addEventListener("click", () => update(placement.redo()));
byId("pin").addEventListener("change", togglePin);
for (const field of [cycleField, byId("max-moves"), byId("max-parallel")]) field?.addEventListener("change", () => update());
moveFields.task.addEventListener("change", ({ target }) => select(target.value));

byId("move").addEventListener("submit", (event) => {
  event.preventDefault();
  change(selected, { station: Number(moveFields.station.value) });
});

byId("save").addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(saveFields.save, async () => {
    const body = { ...balance(), save: true, label: label() };
    const saved = await call("POST", `${API}/problems/${setup.problemId}/evaluations`, body);
    leave(`${ROOT}/runs/${saved.run_id}`);
  });
});

byId("solve").addEventListener("click", ({ target }) => attempt(target, async () => {
  const retimed = cycleTime() !== Number(cycleField.defaultValue);
  const goal = retimed ? { cycle_time: cycleTime(), stations: null, operators: null } : {};
  const body = { ...setup.options, ...rules(), ...goal, problem: placement.pinnedProblem(), label: label() };
  leave(`${ROOT}/runs/${(await call("POST", `${API}/runs`, body)).id}`);
}));

update();
