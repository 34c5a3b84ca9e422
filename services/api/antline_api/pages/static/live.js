// Keeping a page up to date while its work is under way, which `data-live` marks.

import { byId } from "./dom.js";
import { latestOnly, tell } from "./service.js";

const FIRST_PAUSE_MS = 150;
const LONGEST_PAUSE_MS = 1200;

const read = latestOnly();
const liveIn = (page) => page.querySelector("[data-live]");
let shown;

/** While the work goes on only the live region is replaced, so the cancel button stays put. */
export async function refresh() {
  const text = await read("GET", location.href);
  if (text === null || text === shown) return;
  shown = text;
  const page = new DOMParser().parseFromString(text, "text/html");
  if (liveIn(page)) liveIn(document)?.replaceWith(liveIn(page));
  else document.querySelector("main").replaceWith(page.querySelector("main"));
  document.title = page.title;
}

export async function follow() {
  let pause = FIRST_PAUSE_MS;
  let inTrouble = false;
  while (liveIn(document)) {
    await new Promise((wake) => setTimeout(wake, pause));
    pause = Math.min(pause * 1.5, LONGEST_PAUSE_MS);
    try {
      if (liveIn(document) && !document.hidden) await refresh();
      if (inTrouble) byId("trouble").hidden = true;
      inTrouble = false;
    } catch (error) {
      if (!inTrouble) tell(error);
      inTrouble = true;
    }
  }
}
