import { emptyState } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { count, duration } from "../ui/format.js";
import { livePage } from "./live-page.js";
import { timeline } from "./timeline.js";
import { NOTHING, badge, byState, bytesIfAny, figures, link, pageHead, section, steps, table, taskProgress, trail } from "./widgets.js";

// Skew is pointed out only where it is large, and the stage is long enough for it to matter.
const NOTABLE_SKEW = 3;
const NOTABLE_MILLISECONDS = 250;

const MEASURES = [
  { title: "Time", of: (cost) => cost.runMs, format: duration },
  { title: "Shuffle read", of: (cost) => cost.shuffleReadBytes, format: bytesIfAny },
  { title: "Shuffle write", of: (cost) => cost.shuffleWriteBytes, format: bytesIfAny },
  { title: "Spill", of: (cost) => cost.spilledBytes, format: bytesIfAny },
];
const QUANTILES = { Least: 0, "25%": 0.25, Median: 0.5, "75%": 0.75, Most: 1 };

export const stageName = (stage) => steps(...stage.rdds);
export const stagePath = (stage) => `jobs/${stage.job}/stages/${stage.id}`;

export const stagesPage = livePage(
  () => "stages",
  (stages) => [
    pageHead("Stages", "Runs of operators between exchanges of data, with a task for each partition."),
    stages.length > 0 ? byState(stages, stageTable) : emptyState("No stages yet", "They appear here as jobs start."),
  ],
);

export const stagePage = livePage(
  (job, id) => `jobs/${job}/stages/${id}`,
  (stage) => [
    trail(["Stages", "stages"], [`Job ${stage.job}`, `jobs/${stage.job}`]),
    pageHead([`Stage ${stage.id}`, badge(stage.state)], stageName(stage)),
    figures({
      Time: duration(stage.elapsedMs),
      Tasks: `${count(stage.finishedTasks)} of ${count(stage.tasks)}`,
      Skew: skew(stage),
      "Shuffle read": bytesIfAny(stage.cost.shuffleReadBytes),
      "Shuffle write": bytesIfAny(stage.cost.shuffleWriteBytes),
      Spill: bytesIfAny(stage.cost.spilledBytes),
    }),
    stage.attempts.length > 0 ? taskSections(stage) : emptyState("No task has ended", "A task appears here when it succeeds or fails."),
  ],
);

export function stageTable(stages) {
  return table(
    [
      { title: "Id", style: "number", cell: (stage) => stage.id },
      { title: "Stage", style: "main", cell: (stage) => link(stagePath(stage), stageName(stage)) },
      { title: "State", cell: (stage) => badge(stage.state) },
      { title: "Tasks", style: "wide-only", cell: (stage) => taskProgress([stage]) },
      { title: "Skew", style: "minor", cell: skew },
      ...MEASURES.slice(1).map(({ title, of, format }) => ({ title, style: "minor", cell: (stage) => format(of(stage.cost)) })),
      { title: "Time", style: "number", cell: (stage) => duration(stage.elapsedMs) },
    ],
    stages,
  );
}

function skew(stage) {
  if (stage.skew === null) return NOTHING;
  const isNotable = stage.skew >= NOTABLE_SKEW && stage.elapsedMs >= NOTABLE_MILLISECONDS;
  const attributes = { class: isNotable ? "warning-text" : null, title: "The slowest task's time over the median" };
  return h("span", attributes, `${stage.skew.toFixed(1)}×`);
}

function taskSections({ attempts, finishedTasks, failedAttempts }) {
  const succeeded = attempts.filter((attempt) => attempt.error === null);
  const isPartial = attempts.length < finishedTasks + failedAttempts;
  return [
    section("Timeline", isPartial && h("p.section-note", `Only the first ${count(attempts.length)} tasks are kept.`), timeline(attempts)),
    succeeded.length > 1 && section("Spread over the tasks", spreadTable(succeeded)),
    section("Tasks, slowest first", taskTable(attempts.toSorted((a, b) => b.cost.runMs - a.cost.runMs))),
  ];
}

function spreadTable(attempts) {
  const quantile = (measure, fraction) => {
    const values = attempts.map((attempt) => measure.of(attempt.cost)).sort((a, b) => a - b);
    const place = fraction * (values.length - 1);
    const [below, above] = [values[Math.floor(place)], values[Math.ceil(place)]];
    return measure.format(below + (above - below) * (place % 1));
  };
  const columns = Object.entries(QUANTILES).map(([title, fraction]) => ({
    title,
    style: title.endsWith("%") ? "minor" : "number",
    cell: (measure) => quantile(measure, fraction),
  }));
  return table([{ title: "Measure", cell: (measure) => measure.title }, ...columns], MEASURES);
}

function taskTable(attempts) {
  const outcome = ({ error, speculative }) => [
    badge(error === null ? "succeeded" : "failed"),
    speculative && h("span.tag", "speculative"),
    error !== null && h("span.task-error", { title: error }, error),
  ];
  return table(
    [
      { title: "Partition", style: "number", cell: (task) => task.partition },
      { title: "Attempt", style: "minor", cell: (task) => task.attempt + 1 },
      { title: "State", style: "main", cell: outcome },
      { title: "Executor", style: "minor", cell: (task) => task.executor },
      ...MEASURES.slice(1).map(({ title, of, format }) => ({ title, style: "minor", cell: (task) => format(of(task.cost)) })),
      { title: "Time", style: "number", cell: (task) => duration(task.cost.runMs) },
    ],
    attempts,
  );
}
