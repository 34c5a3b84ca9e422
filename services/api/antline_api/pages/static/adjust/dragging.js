// Dragging a task's block to another station, by mouse, pen or finger.

import { html } from "../dom.js";

const SLACK_PX = 5; // a press that moves less is a click
const EDGE_PX = 48; // this near its edge, a long chart scrolls

export function enableDragging(chart, { onPress, onDrop }) {
  // Browsers pass over `touch-action` inside an SVG, and would scroll the page instead.
  chart.addEventListener("touchstart", (touch) => touch.target.closest("[data-task]") && touch.preventDefault(), { passive: false });

  chart.addEventListener("pointerdown", (press) => {
    const id = press.target.closest("[data-task]")?.dataset.task;
    if (id === undefined || press.button !== 0) return;
    press.preventDefault();
    onPress(id);

    const ghost = html("div", { class: "ghost" }, id);
    const listening = new AbortController();
    const listen = (kind, listener) => addEventListener(kind, listener, { signal: listening.signal });
    let pointer = press;

    const follow = () => {
      if (!ghost.isConnected) return;
      const { left, right } = chart.scroller.getBoundingClientRect();
      const beyond = Math.max(pointer.clientX - right + EDGE_PX, 0) - Math.max(left + EDGE_PX - pointer.clientX, 0);
      chart.scroller.scrollLeft += beyond / 3;
      ghost.style.translate = `${pointer.clientX}px ${pointer.clientY}px`;
      chart.markDropTarget(chart.stationAt(pointer));
      requestAnimationFrame(follow);
    };
    const end = (station) => {
      const dragged = ghost.isConnected;
      listening.abort();
      ghost.remove();
      chart.markDropTarget(undefined);
      if (dragged && station) onDrop(id, station);
    };

    listen("pointermove", (event) => {
      pointer = event;
      if (ghost.isConnected || Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < SLACK_PX) return;
      document.body.append(ghost);
      follow();
    });
    listen("pointerup", (event) => end(chart.stationAt(event)));
    listen("pointercancel", () => end());
    listen("keydown", ({ key }) => key === "Escape" && end());
  });
}
