import { button, html } from "./dom.js";
import { count } from "./format.js";

const collator = new Intl.Collator("en", { numeric: true });

/**
 * A table that can be sorted and searched. Only a page of rows is in the document at once.
 * @param {object} table
 * @param {string} table.name What the rows are, in the plural.
 * @param {number[]} table.rows
 * @param {Column[]} table.columns The first names the row.
 * @param {number} [table.sorted] The column to sort by at first, largest first.
 * @param {(row: number) => void} [table.choose]
 * @param {number} [table.page]
 */
export function createTable({ name, rows, columns, sorted = -1, choose, page = 25 }) {
  const search = html("input", { type: "search", placeholder: `Search ${name}`, "aria-label": `Search ${name}` });
  const [body, tally] = [html("tbody"), html("span", { class: "aside", role: "status" })];
  const more = button("Show more", () => draw(shown + 4 * page));
  const headers = columns.map((column, position) =>
    html("th", { scope: "col", class: column.show ? "figure" : "" }, [button(column.title, () => sortBy(position))]),
  );
  let [order, shown, direction] = [rows, page, -1];
  /** @type {Map<number, string>} */
  const texts = new Map();

  /** @param {number} row */
  function textOf(row) {
    const text =
      texts.get(row) ??
      columns
        .filter((column) => !column.show)
        .map((column) => column.value(row) ?? "")
        .join(" ")
        .toLowerCase();
    texts.set(row, text);
    return text;
  }

  /** @param {number} row */
  function rowOf(row) {
    const element = html(
      "tr",
      {},
      columns.map((column, position) => {
        const value = column.value(row);
        const text = typeof value === "number" && column.show ? column.show(value) : String(value ?? "");
        return html("td", { class: column.show ? "figure" : "" }, [
          position === 0 && choose ? html("button", { type: "button" }, [text]) : text,
        ]);
      }),
    );
    element.addEventListener("click", () => choose?.(row));
    return element;
  }

  /** @param {number} most */
  function draw(most) {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = order.filter((row) => words.every((word) => textOf(row).includes(word)));
    shown = Math.min(most, found.length);
    body.replaceChildren(...found.slice(0, shown).map(rowOf));
    tally.textContent =
      found.length === 0 ? `No ${name}.` : shown < found.length ? `${count(shown)} of ${count(found.length)}` : "";
    more.hidden = shown === found.length;
  }

  /** @param {number} position */
  function sortBy(position) {
    const again = headers[position].hasAttribute("aria-sort");
    direction = again ? -direction : columns[position].show ? -1 : 1;
    headers.forEach((header) => header.removeAttribute("aria-sort"));
    headers[position].setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    order = rows
      .map((row) => ({ row, key: columns[position].value(row) }))
      .sort(({ key: one }, { key: other }) =>
        one === undefined || other === undefined
          ? Number(one === undefined) - Number(other === undefined)
          : direction * (typeof one === "number" ? one - Number(other) : collator.compare(one, String(other))),
      )
      .map((own) => own.row);
    draw(page);
  }

  search.addEventListener("input", () => draw(page));
  search.hidden = rows.length <= 8;
  if (sorted >= 0) {
    sortBy(sorted);
  } else {
    draw(page);
  }

  const table = html("table", { "aria-label": name, class: choose ? "choosable" : "" }, [
    html("thead", {}, [html("tr", {}, headers)]),
    body,
  ]);
  return html("div", { class: "table" }, [
    search,
    html("div", { class: "scroll" }, [table]),
    html("p", {}, [more, " ", tally]),
  ]);
}
