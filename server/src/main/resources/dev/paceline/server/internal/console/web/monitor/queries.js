import { about } from "../ui/about.js";
import { emptyState } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { count, duration, moment } from "../ui/format.js";
import { highlighted } from "../ui/sql-mode.js";
import { jobTable } from "./jobs.js";
import { livePage } from "./live-page.js";
import { planGraph } from "./plan-graph.js";
import { stageTable } from "./stages.js";
import { badge, byState, cancelButton, errorNotice, figures, link, pageHead, section, table, trail } from "./widgets.js";

export const queriesPage = livePage(
  () => "queries",
  (queries) => [
    pageHead("Queries", "Statements from notebooks and from JDBC clients."),
    queries.length > 0 ? byState(queries, queryTable) : emptyState("No queries yet", "They appear here as they start."),
  ],
);

export const queryPage = livePage(
  (id) => `queries/${id}`,
  (query) => {
    const stages = query.jobs.flatMap((job) => job.stages);
    return [
      trail(["Queries", "queries"]),
      pageHead([`Query ${query.id}`, badge(query.state)], null, cancelButton(`queries/${query.id}`, query)),
      errorNotice(query),
      figures({ Time: duration(query.elapsedMs), Rows: count(query.rows), Started: moment(query.startedAt), User: query.user }),
      h("pre.card.sql", { tabindex: 0 }, highlighted(query.sql)),
      stages.length > 0 && section("Stages", stageTable(stages)),
      query.plan.length > 0 &&
        section("Plan", h("p.section-note", "Rows and time come from finished tasks. Time is summed over threads."), planGraph(query.plan)),
      query.jobs.length > 0 && section("Jobs", jobTable(query.jobs)),
    ];
  },
);

function queryTable(queries, running) {
  return table(
    [
      { title: "Id", style: "number", cell: (query) => query.id },
      { title: "SQL", style: "main", cell: (query) => link(`queries/${query.id}`, h("code", query.sql)) },
      { title: "State", cell: (query) => badge(query.state) },
      !about.user && { title: "User", style: "minor", cell: (query) => query.user },
      { title: "Started", style: "minor", cell: (query) => moment(query.startedAt) },
      { title: "Rows", style: "minor", cell: (query) => count(query.rows) },
      { title: "Time", style: "number", cell: (query) => duration(query.elapsedMs) },
      running && { title: "", cell: (query) => cancelButton(`queries/${query.id}`, query) },
    ],
    queries,
  );
}
