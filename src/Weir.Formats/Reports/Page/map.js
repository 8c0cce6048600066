import { button, html, positions, svg } from "./dom.js";
import { distanceTo, linkLines } from "./geometry.js";
import { shadeOf } from "./scale.js";
import { viewport } from "./viewport.js";

/**
 * The names of the nodes in view that fit without touching, those with most links first.
 * @param {ReportNode[]} ranked
 * @param {DOMRect} box
 * @param {number[]} view The origin on screen, and the zoom.
 */
function labelsFor(ranked, box, [x, y, zoom]) {
  /** @type {{ left: number, right: number, top: number, name: string }[]} */
  const placed = [];
  const most = ranked.length <= 80 ? 80 : 40;
  for (let rank = 0; rank < ranked.length && placed.length < most; rank++) {
    const node = ranked[rank];
    const name = node.name.length > 24 ? `${node.name.slice(0, 23)}…` : node.name;
    const [left, top] = [x + zoom * node.x + 7, y + zoom * node.y - 7];
    const right = left + 6.5 * name.length;
    if (
      left > 0 &&
      top > 8 &&
      left < box.width &&
      top < box.height &&
      placed.every((other) => left > other.right || right < other.left || Math.abs(top - other.top) > 14)
    ) {
      placed.push({ left, right, top, name });
    }
  }

  return placed.map((label) => svg("text", { x: label.left, y: label.top }, [label.name]));
}

/**
 * @param {WeirReport} report
 * @param {Choose} choose
 * @param {() => void} clear
 */
export function createMap(report, choose, clear) {
  const lines = linkLines(report);
  const outlines = lines.map((line) => `M${line.map((point) => point.join(" ")).join("L")}`);
  const paths = outlines.map((d, link) => svg("path", { d, "data-link": link }));
  /** @param {ReportNode[]} nodes */
  const dots = (nodes) => nodes.map((node) => `M${node.x} ${node.y}h0`).join("");
  const [links, chosen, labels] = [svg("g", { class: "links" }, paths), svg("g"), svg("g", { class: "labels" })];
  const nodes = svg("path", { class: "nodes", d: dots(report.nodes) });
  const world = svg("g", {}, [links, chosen, nodes]);
  const frame = svg(
    "svg",
    {
      class: report.links.length > 400 ? "map dense" : "map",
      tabindex: 0,
      role: "application",
      "aria-label": "Map. Arrow keys pan, plus and minus zoom, and 0 fits. The tables below list everything on it.",
    },
    [world, labels],
  );

  const degrees = report.nodes.map(() => 0);
  report.links.forEach((link) => degrees[link.source]++);
  const ranked = positions(degrees)
    .sort((one, other) => degrees[other] - degrees[one])
    .map((node) => report.nodes[node]);
  const { fit, magnify } = viewport(
    frame,
    report.nodes,
    (x, y, zoom) => {
      world.setAttribute("transform", `translate(${x} ${y}) scale(${zoom})`);
      labels.replaceChildren(...labelsFor(ranked, frame.getBoundingClientRect(), [x, y, zoom]));
    },
    (x, y, zoom) => {
      /** @param {number[]} distances */
      const nearest = (distances) => distances.reduce((best, own, at) => (own < distances[best] ? at : best), 0);
      const toNodes = report.nodes.map((node) => zoom * Math.hypot(node.x - x, node.y - y));
      const toLinks = lines.map((line) => zoom * distanceTo(line, x, y));
      if (toNodes[nearest(toNodes)] < 5) {
        choose("node", nearest(toNodes));
      } else if (toLinks[nearest(toLinks)] < 12) {
        choose("link", nearest(toLinks));
      } else {
        clear();
      }
    },
  );

  /**
   * @param {MapLayer} layer
   * @param {Focus} [focus]
   */
  function show(layer, focus) {
    const down = new Set(focus?.down);
    /** @param {number} link */
    const classOf = (link) =>
      `link ${down.has(link) || report.links[link].capacity === 0 ? "down" : shadeOf(layer.utilisation[link])}`;
    paths.forEach((path, link) => {
      if (path.getAttribute("class") !== classOf(link)) {
        path.setAttribute("class", classOf(link));
      }
    });

    // A path is drawn over whole circuits, so that it has no gaps.
    const whole = (focus?.links ?? []).map((link) => ({
      link,
      d: outlines[link] + (outlines[report.links[link].reverse] ?? ""),
    }));
    links.classList.toggle("faint", whole.length > 0);
    chosen.replaceChildren(
      svg("path", { class: "halo", d: whole.map((own) => own.d).join("") }),
      svg("path", { class: "halo failed", d: [...down].map((link) => outlines[link]).join("") }),
      svg("path", { class: "halo spot", d: focus?.node === undefined ? "" : dots([report.nodes[focus.node]]) }),
      ...whole.map(({ link, d }) =>
        svg("path", { class: `${classOf(link)} chosen`, d: focus?.node === undefined ? d : outlines[link] }),
      ),
    );
  }

  const zoomers = html("div", { class: "zoomers" }, [
    button("+", () => magnify(1.5), { "aria-label": "Zoom in" }),
    button("−", () => magnify(1 / 1.5), { "aria-label": "Zoom out" }),
    button("Fit", fit),
  ]);
  return { element: html("div", { class: "frame" }, [frame, zoomers]), show };
}
