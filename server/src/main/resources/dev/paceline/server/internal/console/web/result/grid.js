import { fill, h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { sortedIndexes } from "./values.js";

const ROW_HEIGHT = 30;
const VISIBLE_ROWS = 12;
const SPARE_ROWS = 10;
const MEASURED_ROWS = 200;
const MAX_WIDTH_IN_CHARACTERS = 48;
const MAX_SHOWN_LENGTH = 2000;

/** A sortable table. Only the rows in and near view are elements, so its size hardly matters. */
export class Grid {
  #columns;
  #rows;
  #order = null;
  #sort = null;
  #first = null;
  #headers;
  #body = h("div.grid-rows", { role: "rowgroup" });
  #resized = new ResizeObserver(() => this.#showRows());

  constructor({ columns, rows }) {
    this.#columns = columns;
    this.#rows = rows;
    this.#headers = columns.map((column, index) => this.#header(column, index));
    this.element = h(
      "div.grid",
      {
        role: "table",
        tabindex: 0,
        "aria-label": "Result",
        "aria-rowcount": rows.length + 1,
        class: isListing(columns) ? "listing" : null,
        style: { "--columns": this.#widths(), "--row-height": `${ROW_HEIGHT}px`, "--visible-rows": VISIBLE_ROWS },
        onscroll: () => this.#showRows(),
      },
      h("div.grid-row.grid-head", { role: "row" }, h("div.row-number", { role: "columnheader", "aria-label": "Row" }), this.#headers),
      h("div.grid-track", { style: { height: `${rows.length * ROW_HEIGHT}px` } }, this.#body),
      rows.length === 0 && h("p.output-note", "No rows."),
    );
    // Leaving the page resets the scroll position without an event; coming back changes the size.
    this.#resized.observe(this.element);
    this.#showRows();
  }

  dispose() {
    this.#resized.disconnect();
  }

  #header({ name, type, role }, index) {
    return h(
      `div.${role}`,
      { role: "columnheader" },
      h("button", { type: "button", title: `${name}: ${type}`, onclick: () => this.#sortBy(index) }, h("span", name), icon("up")),
    );
  }

  #widths() {
    const sample = this.#rows.slice(0, MEASURED_ROWS).concat(this.#rows.slice(-MEASURED_ROWS));
    const widths = this.#columns.map(({ name, role }, index) => {
      const longest = sample.reduce((most, row) => Math.max(most, row[index]?.length ?? 0), name.length + 2);
      const cap = isListing(this.#columns) ? MAX_SHOWN_LENGTH : MAX_WIDTH_IN_CHARACTERS;
      const characters = Math.min(cap, longest) + (role === "number" ? 2 : 0);
      return `calc(${Math.max(4, characters)}ch + 26px)`;
    });
    return [`calc(${String(this.#rows.length).length}ch + 26px)`, ...widths].join(" ");
  }

  /** Ascending, then descending, then back to the query's own order. */
  #sortBy(column) {
    const again = this.#sort?.column === column;
    this.#sort = again && this.#sort.descending ? null : { column, descending: again };
    this.#order = this.#sort && sortedIndexes(this.#rows, column, this.#columns[column].role, again);
    this.#headers.forEach((header) => (header.ariaSort = null));
    if (this.#sort) this.#headers[column].ariaSort = again ? "descending" : "ascending";
    this.element.scrollTop = 0;
    this.#first = null;
    this.#showRows();
  }

  #showRows() {
    const top = Math.floor(this.element.scrollTop / ROW_HEIGHT);
    const first = Math.max(0, top - (top % SPARE_ROWS) - SPARE_ROWS);
    if (first === this.#first) return;
    this.#first = first;
    const length = Math.min(this.#rows.length - first, VISIBLE_ROWS + 3 * SPARE_ROWS);
    this.#body.style.translate = `0 ${first * ROW_HEIGHT}px`;
    fill(this.#body, Array.from({ length }, (_, index) => this.#row(first + index)));
  }

  #row(position) {
    const values = this.#rows[this.#order?.[position] ?? position];
    return h(
      "div.grid-row",
      { role: "row", "aria-rowindex": position + 2 },
      h("div.row-number", { role: "rowheader" }, position + 1),
      values.map((value, index) => cell(value, this.#columns[index].role)),
    );
  }
}

function cell(value, role) {
  if (value === null) return h(`div.${role}.null`, { role: "cell" }, "NULL");
  const text = value.length > MAX_SHOWN_LENGTH ? `${value.slice(0, MAX_SHOWN_LENGTH)}…` : value;
  return h(`div.${role}`, { role: "cell", title: text }, text.replace(/\r?\n|\r/g, " ↵ "));
}

/** One column of text, such as a plan, is shown at its full width. */
const isListing = (columns) => columns.length === 1 && columns[0].role === "text";
