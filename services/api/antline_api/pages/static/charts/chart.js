// What the charts share: drawing to their width, tooltips, scales, and text that fits.

import { dataIn, html } from "../dom.js";

const tips = new WeakMap();
const tooltip = html("div", { class: "tooltip", role: "tooltip", hidden: true });
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;
document.body.append(tooltip);

/** Give an element a tooltip, whose first line is its title. `lines` may be a function. */
export function withTip(element, lines) {
  tips.set(element, lines);
  return element;
}

function showTip(event) {
  let owner = event.target;
  while (owner && !tips.has(owner)) owner = owner.parentNode;
  tooltip.hidden = !owner || event.buttons > 0 && event.type === "pointermove";
  if (tooltip.hidden) return;
  const tip = tips.get(owner);
  const [title, ...rest] = (typeof tip === "function" ? tip(event) : tip).filter(Boolean);
  tooltip.replaceChildren(html("strong", {}, title), ...rest.map((line) => html("div", {}, line)));
  const box = owner.getBoundingClientRect();
  const [x, y] = event.clientX === undefined ? [box.right, box.top] : [event.clientX, event.clientY];
  const place = (at, size, room) => (at + 14 + size < room ? at + 14 : Math.max(at - 14 - size, 0));
  tooltip.style.translate = `${place(x, tooltip.offsetWidth, innerWidth - 16)}px ${place(y, tooltip.offsetHeight, innerHeight)}px`;
}

document.addEventListener("pointermove", showTip);
document.addEventListener("pointerup", showTip);
document.addEventListener("focusin", (event) => event.target.matches("a, input, button, select") && showTip(event));
for (const kind of ["scroll", "keydown"]) document.addEventListener(kind, () => (tooltip.hidden = true), true);

export const number = (value) => String(Number(value.toPrecision(Math.abs(value) < 1e4 ? 5 : 12)));

export const textWidth = (text) => ruler.measureText(text).width;

/** The text, cut short to fit that many pixels at the charts' font size. */
export function fitted(text, width) {
  if (textWidth(text) <= width) return text;
  const letters = [...text].slice(0, Math.max(width / 3, 0));
  while (letters.length && textWidth(`${letters.join("")}…`) > width) letters.pop();
  return letters.length > 1 ? `${letters.join("").trimEnd()}…` : "";
}

/** The smallest of 1, 2, 5, 10, 20… or their fractions that is at least `size`. */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return [1, 2, 5, 10].find((digit) => digit * power >= size) * power;
}

/** The multiples of `step` from `low` to `high`. */
export function multiples(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, place) => (first + place) * step);
}

/** An element that calls `draw(width)` whenever its data or its width changes. */
export class Chart extends HTMLElement {
  #width = 0;
  #resizes = new ResizeObserver(() => {
    if (this.clientWidth !== this.#width) requestAnimationFrame(() => this.redraw());
  });

  connectedCallback() {
    this.data ??= dataIn(this);
    this.redraw();
    this.#resizes.observe(this);
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
  }

  show(data) {
    this.data = data;
    tooltip.hidden = true;
    this.redraw();
  }

  redraw() {
    this.#width = this.clientWidth;
    if (this.data && this.#width) this.draw(this.#width);
  }

  zoom(zoomed) {
    this.zoomed = zoomed;
    this.redraw();
  }

  /** The button that switches a large chart between all of it and a readable part. */
  zoomButton() {
    const click = () => {
      this.zoom(!this.zoomed);
      this.querySelector(".zoom").focus();
    };
    return html("button", { type: "button", class: "zoom", click }, this.zoomed ? "Show all" : "Zoom in");
  }
}
