import { emptyState } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { count, duration, moment, plural } from "../ui/format.js";
import { graph } from "./graph.js";
import { livePage } from "./live-page.js";
import { stageName, stagePath, stageTable } from "./stages.js";
import { badge, byState, bytesIfAny, cancelButton, errorNotice, figures, link, pageHead, section, steps, sum, table, taskProgress, trail } from "./widgets.js";

const STAGE_WIDTH = 272;
const STAGE_HEIGHT = 104;

export const jobsPage = livePage(
  () => "jobs",
  (jobs) => [
    pageHead("Jobs", "The work behind each action, query or load of a file."),
    jobs.length > 0 ? byState(jobs, jobTable) : emptyState("No jobs yet", "They appear here as they start."),
  ],
);

export const jobPage = livePage(
  (id) => `jobs/${id}`,
  (job) => [
    trail(["Jobs", "jobs"], job.query !== null && [`Query ${job.query}`, `queries/${job.query}`]),
    pageHead([`Job ${job.id}`, badge(job.state)], steps(job.description), cancelButton(`jobs/${job.id}`, job)),
    errorNotice(job),
    figures({
      Time: duration(job.elapsedMs),
      Tasks: count(sum(job.stages, (stage) => stage.tasks)),
      Shuffled: bytesIfAny(sum(job.stages, (stage) => stage.cost.shuffleWriteBytes)),
      Spilled: bytesIfAny(sum(job.stages, (stage) => stage.cost.spilledBytes)),
      Started: moment(job.startedAt),
      Pool: job.pool ?? "default",
    }),
    job.stages.length > 0 && [section("Stage graph", stageGraph(job.stages)), section("Stages", stageTable(job.stages))],
  ],
);

export function jobTable(jobs, running) {
  return table(
    [
      { title: "Id", style: "number", cell: (job) => job.id },
      { title: "Job", style: "main", cell: (job) => link(`jobs/${job.id}`, steps(job.description)) },
      jobs.some((job) => job.query !== null) && {
        title: "Query",
        style: "minor",
        cell: (job) => job.query !== null && link(`queries/${job.query}`, job.query),
      },
      { title: "State", cell: (job) => badge(job.state) },
      { title: "Started", style: "minor", cell: (job) => moment(job.startedAt) },
      { title: "Stages", style: "minor", cell: (job) => count(job.stages.length) },
      { title: "Tasks", style: "wide-only", cell: (job) => taskProgress(job.stages) },
      { title: "Time", style: "number", cell: (job) => duration(job.elapsedMs) },
      running && { title: "", cell: (job) => cancelButton(`jobs/${job.id}`, job) },
    ],
    jobs,
  );
}

function stageGraph(stages) {
  const indexes = new Map(stages.map((stage, index) => [stage.id, index]));
  const node = (stage) => ({
    height: STAGE_HEIGHT,
    inputs: stage.inputs.filter((id) => indexes.has(id)).map((id) => indexes.get(id)),
    content: h(
      "a.node",
      { href: `#/${stagePath(stage)}`, title: stageName(stage) },
      h("div.node-head", h("strong", `Stage ${stage.id} · ${stage.kind}`), badge(stage.state)),
      h("p", { style: { "--lines": 2 } }, stageName(stage)),
      h("div.node-figures", h("span", `${count(stage.finishedTasks)} of ${plural(stage.tasks, "task")}`), h("span", duration(stage.elapsedMs))),
    ),
  });
  return graph(stages.map(node), STAGE_WIDTH, "The stages, from the result down to the sources");
}
