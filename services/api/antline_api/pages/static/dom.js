// Making elements. Children that are strings become text, so a user's words are never markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false && child !== "") element.append(child);
  }
  return element;
}

/** An attribute whose value is a function is a listener for the event of that name. */
export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const classes = (...names) => names.filter(Boolean).join(" ");

export const byId = (id) => document.getElementById(id);

/** The data that the server put inside an element. */
export function dataIn(element) {
  const script = element.querySelector('script[type="application/json"]');
  return script && JSON.parse(script.textContent);
}

/** Ask before the page is left while `isUnsaved()`. Returns a way to leave without asking. */
export function guardUnsaved(isUnsaved) {
  const ask = (event) => isUnsaved() && event.preventDefault();
  addEventListener("beforeunload", ask);
  return (address) => {
    removeEventListener("beforeunload", ask);
    location.assign(address);
  };
}
