import { fill, h, morph } from "../ui/dom.js";
import { theme } from "../ui/theme.js";
import { axesFor } from "./chart-axes.js";
import { chartConfig } from "./chart-config.js";
import { chartData } from "./chart-data.js";

/** A chart of a result, with controls for its axes. Choices are kept by name in options.axes. */
export class ChartView {
  element = h("div.chart");
  controls = h("div.axis-controls");
  #result;
  #view;
  #options;
  #onChange;
  #chart;
  #redraw = () => this.#draw();

  constructor(result, view, options, onChange) {
    this.#result = result;
    this.#view = view;
    this.#options = options;
    this.#onChange = onChange;
    theme.addEventListener("change", this.#redraw);
    this.#draw();
  }

  dispose() {
    theme.removeEventListener("change", this.#redraw);
    this.#chart?.destroy();
  }

  #draw() {
    this.#chart?.destroy();
    const { columns, rows } = this.#result;
    const axes = axesFor(this.#result, this.#view, this.#options.axes);
    if (axes.y.length === 0 || rows.length === 0) {
      const needs = this.#view === "scatter" ? "two columns of numbers" : "a column of numbers";
      fill(this.element, h("p.output-note", rows.length === 0 ? "No rows." : `This chart needs ${needs}.`));
      return;
    }
    const data = chartData(this.#result, this.#view, axes);
    const summary = `${this.#view} chart of ${axes.y.map((index) => columns[index].name).join(", ")} by ${columns[axes.x].name}`;
    const canvas = h("canvas", { role: "img", "aria-label": summary });
    fill(this.element, h("div.chart-frame", canvas), data.notes.length > 0 && h("p.output-note", data.notes.join(" ")));
    this.#chart = new Chart(canvas, chartConfig(this.#view, data, columns[axes.x], columns[axes.y[0]]));
    this.#showControls(axes);
  }

  #showControls({ x, y, series }) {
    const { columns } = this.#result;
    const isPie = this.#view === "pie";
    const indexesOf = (wanted) => [...columns.keys()].filter((index) => wanted(columns[index].role));
    const select = (label, axis, indexes, chosen, none) =>
      h(
        "label",
        h("span", label),
        h(
          "select",
          { onchange: ({ target }) => this.#choose(axis, columns[target.value]?.name ?? null) },
          none && h("option", { value: "", selected: chosen === null }, none),
          indexes.map((index) => h("option", { value: index, selected: index === chosen }, columns[index].name)),
        ),
      );
    const toggle = (index) => {
      const others = y.filter((other) => other !== index);
      const next = isPie || series !== null ? [index] : y.includes(index) ? others : [...others, index];
      if (next.length > 0) this.#choose("y", next.map((column) => columns[column].name));
    };
    const chip = (index) =>
      h("button.chip", { type: "button", "aria-pressed": String(y.includes(index)), onclick: () => toggle(index) }, columns[index].name);
    const numbers = indexesOf((role) => role === "number").filter((index) => index !== x || y.includes(index));
    const controls = h(
      "div.axis-controls",
      select(isPie ? "Label" : "X", "x", indexesOf((role) => this.#view !== "scatter" || role !== "text"), x),
      h("div.chips", { role: "group", "aria-label": "Values" }, h("span", isPie ? "Value" : "Y"), numbers.map(chip)),
      !isPie && columns.length > 2 && select("Series", "series", [...columns.keys()], series, "None"),
    );
    morph(this.controls, controls);
  }

  #choose(axis, choice) {
    this.#options.axes = { ...this.#options.axes, [axis]: choice };
    this.#draw();
    this.#onChange();
  }
}
