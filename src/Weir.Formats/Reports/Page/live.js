import { ask, keepToken, pause, Refusal } from "./api.js";
import { html } from "./dom.js";
import { createPage } from "./page.js";

/** @param {Decision[]} decisions */
function decisionLines(decisions) {
  return decisions.map((own) => {
    const what = `${own.applied ? "" : "Advice: "}${own.kind}${own.flow ? ` ${own.flow}` : ""}. ${own.text}`;
    return html("li", {}, [html("span", { class: "aside" }, [new Date(own.time).toLocaleTimeString()]), ` ${what}`]);
  });
}

function tokenForm() {
  const token = html("input", { type: "password", autocomplete: "off" });
  const form = html("form", { id: "token", hidden: "" }, [
    html("label", {}, ["This server needs its token ", token]),
    html("button", {}, ["Use it"]),
  ]);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    keepToken(token.value.trim());
  });
  return form;
}

/**
 * The live network, which follows the server for as long as the page is open.
 * @param {() => void} none Is called if the server has no controller.
 */
export function createLive(none) {
  const [login, notice] = [tokenForm(), html("p", { role: "status" })];
  const [place, log] = [html("div"), html("ul", { class: "log" })];
  const decisions = html("section", { id: "decisions", hidden: "" }, [html("h2", {}, ["Decisions"]), log]);
  /** @type {ReturnType<typeof createPage> | undefined} */
  let page;
  let [shape, logged] = ["", ""];

  /** @param {LiveView} view */
  function show({ mode, report, decisions: latest }) {
    const waiting = mode === "off" ? "This server has no config, so it watches no network." : "Waiting for ospfd.";
    notice.textContent = report ? "" : waiting;
    place.classList.toggle("faint", !report);
    const next = JSON.stringify([report?.nodes, report?.links]);
    if (report && next !== shape) {
      [shape, page] = [next, createPage(report)];
      page.element.querySelector("#network")?.after(decisions);
      place.replaceChildren(page.element);
    } else if (report) {
      page?.update(report);
    }

    if (JSON.stringify(latest) !== logged) {
      [logged, decisions.hidden] = [JSON.stringify(latest), latest.length === 0];
      log.replaceChildren(...decisionLines(latest));
    }

    return mode;
  }

  async function follow() {
    for (;;) {
      try {
        const mode = show(await (await ask("live/view")).json());
        login.hidden = true;
        if (mode === "off") {
          return none();
        }
      } catch (error) {
        login.hidden = !(error instanceof Refusal && error.status === 401);
        notice.textContent = login.hidden ? "The server does not answer. This is the last that it showed." : "";
        place.classList.add("faint");
      }

      await pause(1000);
    }
  }

  follow();
  return html("div", { id: "live" }, [html("div", { class: "strip" }, [login, notice]), place]);
}
