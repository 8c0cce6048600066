import { html, svg } from "./dom.js";

// The colours run through one ramp of lightness, and lines widen with them, so no step depends on telling hues apart.
const steps = ["idle", "up to 25%", "50%", "75%", "90%", "100%", "overloaded"];
const tops = [0, 0.25, 0.5, 0.75, 0.9, 1.0001, Infinity];

/** @param {number} utilisation */
export const shadeOf = (utilisation) => `shade${tops.findIndex((top) => utilisation <= top)}`;

export function legend() {
  /**
   * @param {string} shade
   * @param {string} text
   */
  const key = (shade, text) =>
    html("li", {}, [
      svg("svg", { width: 22, height: 10, "aria-hidden": "true" }, [
        svg("path", { d: "M0 5H22", class: `link ${shade}` }),
      ]),
      text,
    ]);
  return html("ul", { class: "legend", "aria-label": "Utilisation" }, [
    ...steps.map((text, step) => key(`shade${step}`, text)),
    key("down", "down"),
    html("li", { class: "aside" }, ["Each half of a line is the traffic that leaves the nearer node."]),
  ]);
}
