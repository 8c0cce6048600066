import { html, switcher } from "./dom.js";
import { createLive } from "./live.js";
import { createPlanner } from "./planner.js";

// The front page of weir serve. Only one view is in the document at a time, since each has a whole report's IDs.
const planner = createPlanner();
const stage = html("div");
const stages = [createLive(() => openPlanner()), planner.element];
const chooser = switcher("View", ["Live network", "Plan from files"], 0, (at) => stage.replaceChildren(stages[at]));
const openPlanner = () => chooser.querySelectorAll("button")[1].click();

document.body.append(html("nav", { class: "strip" }, [chooser]), stage);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  openPlanner();
  planner.add([...(event.dataTransfer?.files ?? [])]);
});
