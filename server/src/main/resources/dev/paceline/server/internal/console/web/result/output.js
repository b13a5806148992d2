import { post, urlOf } from "../ui/api.js";
import { button, iconButton, notice, reporting } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { capitalized, count, plural } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { ChartView } from "./chart-view.js";
import { Grid } from "./grid.js";

const VIEWS = ["table", "bar", "line", "area", "scatter", "pie"];

/** What a run gave: an error, or warnings and rows. The options view and axes say how to show it. */
export class Output {
  element = h("div.output");
  #path;
  #options;
  #onChange;
  #view;

  constructor(path, options, onChange) {
    this.#path = path;
    this.#options = options;
    this.#onChange = onChange;
  }

  /** point(offset), if given, takes the user to the place of an error. */
  show({ state, error, warnings, result }, point) {
    this.dispose();
    const place = point && error?.offset != null && button("Go to the place", () => point(error.offset), { style: "quiet" });
    fill(
      this.element,
      state === "failed" && notice("error", h("span", error.message), place),
      state === "cancelled" && h("p.output-note", error.message),
      result && this.#resultView(result),
      warnings.length > 0 && warningList(warnings),
    );
  }

  dispose() {
    this.#view?.dispose();
    this.#view = null;
  }

  #resultView(result) {
    const body = h("div.result-body");
    const controls = h("div.chart-controls");
    const switches = VIEWS.map((view) => iconButton(view, view === "table" ? "Table" : `${capitalized(view)} chart`, () => choose(view)));
    const showView = () => {
      const view = VIEWS.includes(this.#options.view) ? this.#options.view : "table";
      switches.forEach((element, index) => (element.ariaPressed = VIEWS[index] === view));
      this.dispose();
      this.#view = view === "table" ? new Grid(result) : new ChartView(result, view, this.#options, this.#onChange);
      fill(controls, this.#view.controls);
      fill(body, this.#view.element);
    };
    const choose = (view) => {
      if (view === "table") delete this.#options.view;
      else this.#options.view = view;
      showView();
      this.#onChange();
    };
    showView();
    const download = { style: "quiet", iconName: "download", class: "download", title: "Run the query again, and download all of its rows" };
    return [
      h(
        "div.result-bar",
        h("div.segmented", { role: "group", "aria-label": "Show as" }, switches),
        controls,
        button("CSV", reporting(() => this.#download()), download),
      ),
      body,
      result.cut && h("p.output-note.cut", `The result is cut after ${count(result.rows.length)} rows, and only those are sorted and charted. The CSV has all.`),
    ];
  }

  async #download() {
    await post(`${this.#path}/csv`);
    h("a", { href: urlOf(`${this.#path}/csv`), download: true }).click();
  }
}

function warningList(warnings) {
  return h(
    "details.warnings",
    h("summary", icon("chevron"), plural(warnings.length, "warning"), h("span.first-warning", warnings[0])),
    warnings.map((warning) => notice("warning", warning)),
  );
}
