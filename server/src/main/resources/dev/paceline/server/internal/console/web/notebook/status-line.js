import { meter } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { count, duration, plural } from "../ui/format.js";

/** What a paragraph's run is doing or has done, with a link to its query in the monitor. */
export function statusLine(news) {
  if (!news) return h("div.status-line");
  const { state, query, elapsedMs, tasks, finishedTasks } = news;
  const inProgress = state === "waiting" || state === "running";
  return h(
    "div.status-line",
    { "data-state": state },
    h("span.status", { role: "status" }, summary(news)),
    elapsedMs != null && h("span", duration(elapsedMs)),
    query != null && h("a", { href: `#/queries/${query}` }, `Query ${query}`),
    tasks > 0 && h("span.tasks", `${count(finishedTasks)} of ${plural(tasks, "task")}`),
    inProgress && meter(finishedTasks > 0 ? finishedTasks / tasks : null, "Progress"),
  );
}

function summary({ state, result, written }) {
  if (state !== "succeeded") {
    return { waiting: "Queued", running: "Running", failed: "Failed", cancelled: "Cancelled" }[state];
  }
  if (result) return `${result.cut ? "First " : ""}${plural(result.rows.length, "row")}`;
  return written > 0 ? `${plural(written, "row")} written` : "Done";
}
