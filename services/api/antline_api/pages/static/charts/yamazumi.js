// <yamazumi-chart>: a stacked bar for each station, a block for each task, and the cycle time.

import { byId, classes, html, svg } from "../dom.js";
import { Chart, fitted, multiples, number, roundStep, textWidth, withTip } from "./chart.js";

const [ABOVE, BELOW] = [26, 40];
const READABLE_SLOT = 44; // pixels for a station, below which the chart offers to zoom
const ZOOMED_SLOT = 96;
const WIDEST_SLOT = 240;
const SMALL_TYPE = 10 / 12; // of narrow bars
const MARKS = { over: "✕", risk: "▲" };

class Yamazumi extends Chart {
  movable = this.hasAttribute("movable");
  #selection = {};
  #blocks = new Map();
  #columns = new Map();

  draw(width) {
    const { slots, stations, models } = this.data;
    const model = byId("model")?.value;
    this.view = models.indexOf(model) + 1;
    const height = this.hasAttribute("short") ? 290 : 360;
    const top = (this.data.top || 1) * 1.02;
    const ticks = multiples(0, top, roundStep(top / 8));
    const axisWidth = 26 + Math.max(...ticks.map((tick) => textWidth(number(tick))));
    const room = width - axisWidth - 1;
    const crowded = room / slots.length < READABLE_SLOT;
    this.zoomed ??= this.movable;
    this.slot = crowded && this.zoomed ? ZOOMED_SLOT : Math.min(room / slots.length, WIDEST_SLOT);
    this.y = (time) => height - BELOW - (time / top) * (height - ABOVE - BELOW);
    const plotWidth = this.slot * slots.length;

    const scrolled = this.scroller?.scrollLeft ?? 0;
    const hadFocus = this.contains(document.activeElement) && document.activeElement.matches("[data-task]");
    const byNumber = new Map(stations.map((station) => [station.number, station]));
    this.#blocks.clear();
    this.#columns.clear();
    this.plot = svg("svg", { width: plotWidth, height, viewBox: `0 0 ${plotWidth} ${height}`, preserveAspectRatio: "none", class: classes("bars", this.slot < 8 && "dense", this.slot < READABLE_SLOT && "narrow-bars") },
      ticks.map((tick) => svg("line", { class: "grid", x2: plotWidth, y1: this.y(tick), y2: this.y(tick) })),
      slots.map((slot, place) => this.#column(slot, byNumber.get(slot), place, height)),
      svg("line", { class: "cycle", x2: plotWidth, y1: this.y(this.data.cycle), y2: this.y(this.data.cycle) }),
    );
    this.scroller = html("div", { class: "scroll" }, this.plot);
    this.replaceChildren(
      html("div", { class: "frame" }, this.#axis(ticks, axisWidth, height), this.scroller),
      html("div", { class: "legend" }, this.#legend(model),
        crowded && this.zoomed && html("span", {}, `Scroll sideways for all ${stations.length} stations`),
        crowded && this.zoomButton()),
    );
    this.scroller.scrollLeft = scrolled;
    this.select(this.#selection.id, this.#selection.window);
    if (hadFocus) this.focusSelected();
  }

  /** Mark a task, and the stations from the first to the last of `window`. */
  select(id, window = [0, 0]) {
    this.#blocks.get(this.#selection.id)?.classList.remove("selected");
    this.#selection = { id, window };
    for (const [station, column] of this.#columns) {
      column.classList.toggle("allowed", station >= window[0] && station <= window[1]);
    }
    const block = this.#blocks.get(id);
    if (!block) return;
    for (const other of this.querySelectorAll('[data-task][tabindex="0"]')) other.tabIndex = -1;
    block.tabIndex = 0;
    block.classList.add("selected");
    const [box, frame] = [block.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    if (box.left < frame.left || box.right > frame.right) {
      this.scroller.scrollLeft += box.left - (frame.left + frame.right) / 2;
    }
  }

  focusSelected() {
    this.#blocks.get(this.#selection.id)?.focus({ preventScroll: true });
  }

  taskIds() {
    return [...this.#blocks.keys()];
  }

  stationAt({ clientX, clientY }) {
    const { left, top, bottom } = this.plot.getBoundingClientRect();
    return clientY < top || clientY > bottom ? undefined : this.data.slots[Math.floor((clientX - left) / this.slot)];
  }

  /** Mark the station that a dragged task would land on. */
  aimAt(station) {
    this.querySelector(".aimed")?.classList.remove("aimed");
    this.#columns.get(station)?.classList.add("aimed");
  }

  #fits(text, width) {
    return textWidth(text) * (this.slot < READABLE_SLOT ? SMALL_TYPE : 1) <= width;
  }

  #timed(time) {
    return `${number(time)} ${this.data.unit ?? ""}`.trim();
  }

  #axis(ticks, width, height) {
    const title = this.data.unit ? `Load (${this.data.unit})` : "Load";
    return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, class: "axis", "aria-hidden": "true" },
      ticks.map((tick) => svg("text", { x: width - 6, y: this.y(tick) + 4, class: "end" }, number(tick))),
      svg("text", { transform: `translate(11 ${(height - BELOW + ABOVE) / 2}) rotate(-90)`, class: "middle" }, title),
    );
  }

  #column(slot, station, place, height) {
    const middle = this.slot / 2;
    const every = Math.max(roundStep((textWidth(String(this.data.slots.at(-1))) + 14) / this.slot), 1);
    const view = station?.views[this.view];
    const isLast = place === this.data.slots.length - 1;
    const note = view ? number(view.load) : this.movable && isLast ? "new" : "empty";
    const column = svg("g", { class: classes("station", view?.state), "data-station": slot, transform: `translate(${place * this.slot})` },
      svg("rect", { class: "lane", width: this.slot, height }),
      (every === 1 || (slot % every === 0 && (this.data.slots.length - place) * this.slot > 20)) &&
        svg("text", { x: middle, y: height - BELOW + 17, class: "middle name" }, this.slot >= 80 ? `Station ${slot}` : slot),
      this.#fits(note, this.slot - 3) && svg("text", { x: middle, y: height - BELOW + 33, class: "middle load" }, note),
      station && this.#bar(station, view),
    );
    this.#columns.set(slot, column);
    return withTip(column, [`Station ${slot}`, ...(view?.notes ?? ["No work"])]);
  }

  #bar(station, view) {
    const gap = Math.min(this.slot * 0.08, 12);
    const [middle, top] = [this.slot / 2, this.y(view.load + view.margin)];
    const cap = Math.min(this.slot / 4, 7);
    let done = 0;
    const blocks = station.tasks.map((task) => {
      const from = done;
      done += task.times[this.view];
      const height = Math.max(this.y(from) - this.y(done), this.movable ? 3 : 0);
      return this.#block(task, station, { x: gap, y: this.y(done), width: this.slot - 2 * gap, height });
    });
    const words = { over: " over", risk: " at risk" }[view.state];
    const bottleneck = view.bottleneck && this.slot >= 70 && "bottleneck";
    const state = view.state ? MARKS[view.state] + (this.slot >= 64 ? words : "") : bottleneck;
    return [
      blocks,
      view.margin > 0 && svg("path", { class: "spread", d: `M${middle} ${this.y(view.load)}V${top}m${-cap} 0h${2 * cap}` }),
      state && svg("text", { x: middle, y: Math.min(top, this.y(this.data.cycle)) - 6, class: "middle state" }, state),
    ];
  }

  #block(task, station, box) {
    const time = this.#timed(task.times[this.view]);
    const title = task.name ? `${task.id}: ${task.name}` : task.id;
    const move = task.move && (task.move === "new" ? "New task" : `Moves ${task.move.replace(" ", " station ")}`);
    const block = svg("g", {
      class: classes("task", task.move && "moved", task.faulty && "faulty"),
      "data-task": task.id,
      role: this.movable ? "button" : "img",
      tabindex: this.movable && -1,
      "aria-label": `${title}, ${time}, station ${station.number}`,
    }, svg("rect", box), box.width >= 18 && box.height >= 13 && this.#caption(task, box, time));
    this.#blocks.set(task.id, block);
    const { notes } = station.views[this.view];
    return withTip(block, [title, time, move, task.pinned && "Pinned", task.faulty && "Breaks a rule", `Station ${station.number}`, ...notes]);
  }

  /** As many of the id, the move, the name and the time as the block has room for. */
  #caption(task, { x, y, width, height }, time) {
    const marks = `${task.faulty ? "✕ " : ""}${task.pinned ? "⚑ " : ""}${task.move ? "⇄ " : ""}`;
    const head = marks + task.id;
    const details = task.move ? [`${time}, ${task.move}`, task.move] : [time];
    const fitting = (texts) => texts.find((text) => this.#fits(text, width - 3));
    let lines;
    if (task.name && width >= 110) {
      const titled = fitting(details.map((detail) => `${head} · ${detail}`)) ?? head;
      lines = (height >= 29 ? [titled, task.name] : [`${head} · ${task.name}`]).map((line) => fitted(line, width - 6));
    } else {
      // An id that is cut very short would pass for another, so it is left to the tooltip.
      const title = fitting([head, task.id]) ?? (width >= 56 ? fitted(head, width - 4) : fitting([marks]));
      const detail = title === task.id && marks ? marks : width >= 40 && fitting(details);
      lines = [title, height >= 29 && detail].filter(Boolean);
    }
    return lines.map((line, place) => svg("text", {
      x: x + width / 2,
      y: y + height / 2 + 4 + 14 * (place - (lines.length - 1) / 2),
      class: classes("middle", place && "detail"),
    }, line));
  }

  #legend(model) {
    const views = this.data.stations.map((station) => station.views[this.view]);
    const tasks = this.data.stations.flatMap((station) => station.tasks);
    const key = (kind, sign, words) => html("span", {}, html("i", { class: `key ${kind}` }, sign), words);
    return [
      key("cycle", "", `Cycle time ${this.#timed(this.data.cycle)}`),
      tasks.some((task) => task.move) && key("moved", "⇄", "Changes station, or is new"),
      tasks.some((task) => task.pinned) && key("", "⚑", "Pinned"),
      views.some((view) => view.margin) && key("", "⊤", `Spread: ${this.data.confidence} of cycles end below this`),
      views.some((view) => view.state === "risk") && key("risk", MARKS.risk, "At risk of running over"),
      (views.some((view) => view.state === "over") || tasks.some((task) => task.faulty)) && key("over", MARKS.over, "Over the cycle time, or breaks a rule"),
      this.movable && key("allowed", "", "Where precedence lets the selected task go"),
      model && !this.view && html("strong", {}, "This line has no such model, so all its work is shown."),
    ];
  }
}

customElements.define("yamazumi-chart", Yamazumi);

document.addEventListener("change", ({ target }) => {
  if (target.id === "model") document.querySelectorAll("yamazumi-chart").forEach((chart) => chart.redraw());
});
