// The start page: a file or pasted rows, read until they make a problem.

import { byId, dataIn, html } from "./dom.js";
import { API, ROOT, attempt, call, latestOnly, tell } from "./service.js";

const view = byId("reading");
const send = latestOnly();
let source; // a file, and the name that it goes by

async function read(choices = new FormData()) {
  choices.delete("csrf_token");
  choices.set("file", source.content, source.name);
  view.replaceChildren(html("div", { class: "notice" }, "Reading…", html("progress")));
  try {
    const reading = await send("POST", `${ROOT}/reading`, choices);
    if (reading === null) return;
    view.innerHTML = reading;
    view.firstElementChild.focus({ preventScroll: true });
    view.scrollIntoView({ block: "nearest" });
  } catch (error) {
    view.replaceChildren(html("div", { class: "notice bad", role: "alert" }));
    tell(error, view.firstChild);
  }
}

function take(content, name = content.name) {
  source = { content, name };
  read();
}

async function keep(form) {
  const problem = dataIn(form);
  for (const name of ["name", "line", "time_unit"]) {
    problem[name] = form.elements[name].value.trim() || null;
  }
  const stored = await call("POST", `${API}/problems`, problem);
  location.assign(`${ROOT}/problems/${stored.id}`);
}

byId("file").addEventListener("change", ({ target }) => target.files.length && take(target.files[0]));
// Choosing the same file again, once it is mended, must count as a change.
byId("file").addEventListener("click", ({ target }) => (target.value = ""));

byId("paste").addEventListener("submit", (event) => {
  event.preventDefault();
  take(new Blob([event.target.elements.rows.value]), "");
});

for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    byId("drop").classList.toggle("ready", kind === "dragover");
    if (kind === "drop" && event.dataTransfer.files.length) take(event.dataTransfer.files[0]);
  });
}

view.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.target.id === "keep") attempt(event.submitter, () => keep(event.target));
  else read(new FormData(event.target));
});

view.addEventListener("click", ({ target }) => {
  if (!target.matches("button[name]")) return;
  const choices = new FormData(byId("choices"));
  choices.set(target.name, target.value);
  read(choices);
});
