// A table of runs with ticks, and the button that compares those that are ticked.

import { ROOT } from "./service.js";

const MOST = 10;

customElements.define("run-picker", class extends HTMLElement {
  connectedCallback() {
    const [button, note] = this.querySelector(".picked").children;
    const boxes = [...this.querySelectorAll('input[type="checkbox"]')];
    if (this.hasAttribute("newest-first")) boxes.reverse();
    const ticked = () => boxes.filter((box) => box.checked).map((box) => box.value);
    const advice = note.textContent;
    const update = () => {
      const count = ticked().length;
      button.disabled = count < 2 || count > MOST;
      button.classList.toggle("primary", !button.disabled);
      note.textContent = button.disabled ? advice : `${count} runs are ticked.`;
    };
    const asked = new URLSearchParams(location.search).get("tick");
    for (const box of boxes) box.checked ||= box.value === asked;
    this.addEventListener("change", update);
    addEventListener("pageshow", update); // going back restores the ticks without a change event
    button.addEventListener("click", () => location.assign(`${ROOT}/compare?runs=${ticked().join(",")}`));
    update();
  }
});
