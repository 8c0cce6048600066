import { ticks } from "./charts.js";
import { html, positions, svg } from "./dom.js";
import { digits, rate, timeUnit } from "./format.js";

const [ganttLeft, ganttWidth, rowHeight, mostRows] = [200, 960, 22, 150];

/**
 * A row for each transfer, in which the height of the bar is its rate.
 * @param {WeirReport} report
 * @param {ReportPhase[]} phases
 * @param {Choose} choose
 */
export function gantt({ demands }, phases, choose) {
  const last = phases.at(-1)?.end ?? Math.max(...demands.map((demand) => demand.deadline ?? 0));
  /** @param {number} row */
  const spare = (row) =>
    demands[row].reason ? -1 : Math.min(demands[row].deadline ?? last, last) - (demands[row].end ?? 0);
  const rows = positions(demands)
    .sort((one, other) => spare(one) - spare(other))
    .slice(0, mostRows)
    .sort((one, other) => one - other);
  const [unit, unitName] = timeUnit(last);
  const marks = ticks(last / unit);
  const span = unit * marks[marks.length - 1];
  const top = phases.reduce(
    (most, phase) => phase.senders.reduce((own, sender) => Math.max(own, sender.rate), most),
    0,
  );
  const height = rowHeight * rows.length + 24;
  /** @param {number} time */
  const xOf = (time) => ganttLeft + (ganttWidth * Math.min(time, span)) / span;

  const bars = demands.map(() => "");
  phases.forEach((phase) =>
    phase.senders.forEach((sender) => {
      bars[sender.demand] += `M${xOf(phase.start)} 19v${-Math.max(2, (16 * sender.rate) / top)}H${xOf(phase.end)}V19z`;
    }),
  );

  /**
   * @param {number} row
   * @param {number} place
   */
  function rowOf(row, place) {
    const { name, release = 0, deadline = Infinity, reason } = demands[row];
    const label = svg("text", { x: ganttLeft - 8, y: 16, "text-anchor": "end", class: "name" }, [
      name.length > 28 ? `${name.slice(0, 27)}…` : name,
    ]);
    label.addEventListener("click", () => choose("demand", row));
    return svg("g", { transform: `translate(0 ${24 + rowHeight * place})` }, [
      label,
      svg("rect", {
        class: reason ? "window blamed" : "window",
        x: xOf(release),
        y: 3,
        width: xOf(deadline) - xOf(release),
        height: 16,
      }),
      svg("path", { class: "sent", d: bars[row] }),
      svg("path", { class: "deadline", d: deadline <= span ? `M${xOf(deadline)} 1v20` : "" }),
    ]);
  }

  const bands = phases.map((phase, position) => {
    const band = svg("rect", {
      class: "band",
      x: xOf(phase.start),
      y: 20,
      width: xOf(phase.end) - xOf(phase.start),
      height,
    });
    band.addEventListener("click", () => choose("phase", position));
    return band;
  });
  const chart = svg(
    "svg",
    { class: "chart gantt", viewBox: `0 0 1200 ${height}`, role: "img", "aria-label": "Gantt chart" },
    [
      ...marks.flatMap((mark) => [
        svg("path", { class: "grid", d: `M${xOf(unit * mark)} 20V${height}` }),
        svg("text", { x: xOf(unit * mark), y: 13, "text-anchor": "middle" }, [`${digits(mark)} ${unitName}`]),
      ]),
      ...rows.map(rowOf),
      ...bands,
    ],
  );
  const scale = top > 0 ? `, and a full bar is ${rate(top)}. Click a time for its phase` : "";
  const key = `Each strip runs from release to deadline${scale}.`;
  const cut =
    rows.length < demands.length ? ` These are the ${rows.length} transfers with the least time to spare.` : "";
  return html("figure", { class: "wide" }, [
    html("h2", {}, ["Who sends when"]),
    html("p", { class: "aside" }, [key + cut]),
    html("div", { class: "scroll tall" }, [chart]),
  ]);
}
