import { h } from "../ui/dom.js";
import { duration } from "../ui/format.js";

const TICKS = 4;

/** Clocks are read a little apart, so tasks that took turns on a thread can seem to overlap. */
const SLACK_MILLISECONDS = 0.2;

/** Each task as a bar, in as many lanes for each executor as it ran tasks at once. */
export function timeline(attempts) {
  const start = Math.min(...attempts.map((task) => task.offsetMs));
  const span = Math.max(0.001, ...attempts.map((task) => endOf(task) - start));
  const percent = (milliseconds) => `${(100 * milliseconds) / span}%`;
  const bar = (task) =>
    h("span.task-bar", {
      class: task.error !== null ? "failed" : task.cost.spilledBytes > 0 ? "spilled" : null,
      title: `Partition ${task.partition}: ${duration(task.cost.runMs)}${task.error === null ? "" : ", failed"}`,
      style: { left: percent(task.offsetMs - start), width: percent(task.cost.runMs) },
    });
  const executor = ([name, tasks]) => [
    h("span.timeline-label", { title: name }, name),
    h("div.lanes", lanesOf(tasks).map((lane) => h("div.lane", lane.map(bar)))),
  ];
  const key = (style, label) => h("span", h("i.task-bar", { class: style }), label);
  return h(
    "div.card.timeline",
    { role: "img", "aria-label": `${attempts.length} tasks over ${duration(span)}. The table below lists them.` },
    [...Map.groupBy(attempts, (task) => task.executor)].map(executor),
    h("div.timeline-axis", Array.from({ length: TICKS + 1 }, (_, tick) => h("span", h("span", duration((span * tick) / TICKS))))),
    h("div.timeline-key", key(null, "Succeeded"), key("spilled", "Spilled"), key("failed", "Failed")),
  );
}

const endOf = (task) => task.offsetMs + task.cost.runMs;

function lanesOf(tasks) {
  const lanes = [];
  for (const task of tasks.toSorted((a, b) => a.offsetMs - b.offsetMs)) {
    const free = lanes.find((lane) => endOf(lane.at(-1)) <= task.offsetMs + SLACK_MILLISECONDS);
    if (free) free.push(task);
    else lanes.push([task]);
  }
  return lanes;
}
