/** @typedef {Record<string, string | number>} Attributes */

/**
 * Text is only ever added as text nodes, so no name can become markup.
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  children.forEach((child) => element.append(child));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, children = []) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, children = []) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {string} text
 * @param {() => void} act
 * @param {Attributes} attributes
 */
export function button(text, act, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, [text]);
  element.addEventListener("click", act);
  return element;
}

/**
 * Buttons of which one is pressed.
 * @param {string} label
 * @param {string[]} choices
 * @param {number} first
 * @param {(choice: number) => void} act
 */
export function switcher(label, choices, first, act) {
  const buttons = choices.map((text, choice) => button(text, () => press(choice)));
  /** @param {number} choice */
  function press(choice) {
    buttons.forEach((own, position) => own.setAttribute("aria-pressed", String(position === choice)));
    act(choice);
  }

  press(first);
  return html("div", { class: "switcher", role: "group", "aria-label": label }, buttons);
}

/** @param {{ length: number }} list */
export function positions(list) {
  return Array.from({ length: list.length }, (_, position) => position);
}
