import { html, svg } from "./dom.js";

/**
 * Round numbers from zero that cover a range.
 * @param {number} most
 */
export function ticks(most) {
  const rough = (most || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough * 0.999) ?? 10);
  return Array.from({ length: Math.ceil((most || 1) / step - 1e-6) + 1 }, (_, tick) => tick * step);
}

/**
 * @param {string} title
 * @param {number[][]} points From left to right.
 * @param {{ title: string, show: (value: number) => string }[]} axes
 * @param {boolean} dotted Whether each point is a measurement, to be marked.
 */
export function lineChart(title, points, axes, dotted) {
  const [across, up] = [0, 1].map((axis) => ticks(Math.max(...points.map((point) => point[axis]))));
  /** @param {number} value */
  const xOf = (value) => 70 + (540 * value) / across[across.length - 1];
  /** @param {number} value */
  const yOf = (value) => 230 - (215 * value) / up[up.length - 1];
  const chart = svg("svg", { class: "chart", viewBox: "0 0 640 275", role: "img", "aria-label": title }, [
    ...up.flatMap((tick) => [
      svg("path", { class: "grid", d: `M70 ${yOf(tick)}H610` }),
      svg("text", { x: 62, y: yOf(tick) + 4, "text-anchor": "end" }, [axes[1].show(tick)]),
    ]),
    ...across.map((tick) => svg("text", { x: xOf(tick), y: 248, "text-anchor": "middle" }, [axes[0].show(tick)])),
    svg("text", { x: 340, y: 269, "text-anchor": "middle" }, [axes[0].title]),
    svg("text", { transform: "translate(12 122) rotate(-90)", "text-anchor": "middle" }, [axes[1].title]),
    svg("path", { class: "line", d: `M${points.map(([x, y]) => `${xOf(x)} ${yOf(y)}`).join("L")}` }),
    ...(dotted ? points : []).map(([x, y]) =>
      svg("circle", { cx: xOf(x), cy: yOf(y), r: 4 }, [svg("title", {}, [`${axes[0].show(x)}: ${axes[1].show(y)}`])]),
    ),
  ]);
  return html("figure", {}, [html("h2", {}, [title]), chart]);
}

/**
 * @param {string} title
 * @param {{ label: string, value: number, text: string, shade: string, choose: () => void }[]} bars
 */
export function barChart(title, bars) {
  const most = Math.max(...bars.map((bar) => bar.value)) || 1;
  return html("figure", {}, [
    html("h2", {}, [title]),
    ...bars.map((bar) => {
      const length = svg("rect", { class: bar.shade, width: `${(100 * bar.value) / most}%`, height: 12, rx: 2 });
      const row = html("button", { type: "button", class: "bar", title: bar.label }, [
        html("span", {}, [bar.label]),
        svg("svg", { height: 12, "aria-hidden": "true" }, [length]),
        html("span", {}, [bar.text]),
      ]);
      row.addEventListener("click", bar.choose);
      return row;
    }),
  ]);
}
