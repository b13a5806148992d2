import { about } from "../ui/about.js";
import { post } from "../ui/api.js";
import { button, meter, notice, reporting } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { bytes, capitalized, count, plural } from "../ui/format.js";

const MAX_LISTED = 1000;

export function pageHead(title, subtitle, ...actions) {
  return h("header.page-head", h("div", h("h1", title), subtitle && h("p", subtitle)), actions);
}

/** The way back up from a detail page. Each step is [label, path], or false to be left out. */
export function trail(...steps) {
  return h("nav.trail", { "aria-label": "Above this page" }, steps.filter(Boolean).map(([label, path]) => link(path, label)));
}

export const link = (path, ...content) => h("a", { href: `#/${path}` }, content);

export function section(title, ...content) {
  return h("section.section", h("h2", title), content);
}

/** Work that an event log last saw going on never ended. */
export function badge(state) {
  const unfinished = !about.live && (state === "running" || state === "waiting");
  return unfinished ? h("span.badge.unfinished", "Unfinished") : h(`span.badge.${state}`, capitalized(state));
}

/** Headline figures, given as an object of labels and values. */
export function figures(values) {
  const present = Object.entries(values).filter(([, value]) => value != null);
  return h("dl.figures.card", present.map(([label, value]) => h("div", h("dt", label), h("dd", value))));
}

/**
 * A table. A column is { title, cell(item), style }, where the style is "number", "main" for the
 * one that takes the spare width, "wide-only" for one that a narrow window does without, or "minor"
 * for such a number.
 */
export function table(columns, items) {
  const classOf = ({ style }) => ({ class: style === "minor" ? "number wide-only" : style });
  const present = columns.filter(Boolean);
  const row = (item) => h("tr", present.map((column) => h("td", classOf(column), column.cell(item))));
  return h(
    "div.card.table-frame",
    h(
      "table.data",
      h("thead", h("tr", present.map((column) => h("th", { scope: "col", ...classOf(column) }, column.title)))),
      h("tbody", items.slice(0, MAX_LISTED).map(row)),
    ),
    items.length > MAX_LISTED && h("p.output-note", `Only the first ${count(MAX_LISTED)} of ${count(items.length)} are listed.`),
  );
}

/** What is running, oldest first so that its buttons stay in place, and then what has ended. */
export function byState(items, tableOf) {
  const isOpen = ({ state }) => about.live && (state === "running" || state === "waiting");
  const running = items.filter(isOpen).reverse();
  const ended = items.filter((item) => !isOpen(item));
  return [
    h("div", { hidden: running.length === 0 }, running.length > 0 && section("In progress", tableOf(running, true))),
    ended.length > 0 && section("Ended", tableOf(ended, false)),
  ];
}

export function cancelButton(path, { state }) {
  return about.live && state === "running" && button("Cancel", reporting(() => post(`api/${path}/cancel`)), { iconName: "stop" });
}

export function taskProgress(stages) {
  const tasks = sum(stages, (stage) => stage.tasks);
  const finished = sum(stages, (stage) => stage.finishedTasks);
  const failed = sum(stages, (stage) => stage.failedAttempts);
  return h(
    "span.fraction",
    meter(tasks > 0 ? finished / tasks : 1, "Finished tasks"),
    `${count(finished)} / ${count(tasks)}`,
    failed > 0 && h("span.failed-text", `${plural(failed, "failure")}`),
  );
}

export const errorNotice = ({ state, error }) => h("div", { hidden: !error }, error && notice(state === "failed" ? "error" : "warning", error));

/** The steps of one or more pipelines, whose names are like "scan > filter", in one line. */
export function steps(...names) {
  const all = names.flatMap((name) => name.split(" > "));
  return all.filter((step, index) => step !== all[index - 1]).join(" → ");
}

export const NOTHING = "–";

export const bytesIfAny = (size) => (size > 0 ? bytes(size) : NOTHING);

export const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
