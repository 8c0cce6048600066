import { createPage } from "./page.js";

/** @type {WeirReport} */
const stored = JSON.parse(document.getElementById("data")?.textContent ?? "");
document.title = `${stored.title} · Weir`;
document.body.append(createPage(stored).element);
