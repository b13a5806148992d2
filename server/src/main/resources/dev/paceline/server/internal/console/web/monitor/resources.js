import { emptyState, meter } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { bytes, count } from "../ui/format.js";
import { livePage } from "./live-page.js";
import { NOTHING, bytesIfAny, figures, pageHead, section, sum, table } from "./widgets.js";

export const storagePage = livePage(
  () => "storage",
  (stored) => {
    const ofKind = (title, kind) => {
      const items = stored.filter((item) => item.kind === kind);
      return items.length > 0 && section(title, storageTable(items, kind === "table"));
    };
    const total = (field) => bytesIfAny(sum(stored, (item) => item[field]));
    return [
      pageHead("Storage", "What is kept in memory and on disk, so that it need not be parsed or computed again."),
      stored.length > 0
        ? [figures({ "In memory": total("memoryBytes"), "On disk": total("diskBytes") }), ofKind("Tables", "table"), ofKind("RDDs", "rdd")]
        : emptyState("Nothing is stored", "A table appears once it has been read, and a persisted RDD once it has been computed."),
    ];
  },
);

export const executorsPage = livePage(
  () => "executors",
  ({ executors, pools }) => [
    pageHead("Executors", "The processes that run tasks, and the pools that share their threads."),
    table(
      [
        { title: "Executor", cell: (executor) => executor.id },
        { title: "Host", style: "wide-only", cell: (executor) => executor.host },
        { title: "Busy threads", cell: ({ runningTasks, threads }) => fraction(runningTasks, threads, count, "Busy threads") },
        { title: "Memory", cell: ({ memoryUsed, memoryLimit }) => fraction(memoryUsed, memoryLimit, bytes, "Memory in use") },
      ],
      executors,
    ),
    section("Pools", pools.length > 0 ? poolTable(pools) : emptyState("No pool is in use", "Yours appears here while you have a job running.")),
  ],
);

export const settingsPage = livePage(
  () => "settings",
  (settings) => [
    pageHead("Settings", "Passwords, tokens and keys are hidden."),
    [...Map.groupBy(settings, (setting) => setting.group)].map(([group, members]) => section(group, h("dl.card.settings", members.map(setting)))),
  ],
);

function storageTable(items, hasRows) {
  return table(
    [
      { title: "Name", style: "main", cell: ({ name, owner }) => [name, owner !== null && h("span.tag", `session of ${owner}`)] },
      { title: "Level", style: "wide-only", cell: (item) => h("code", item.level) },
      hasRows && { title: "Rows", style: "minor", cell: (item) => count(item.rows) },
      { title: "Cached partitions", style: "wide-only", cell: (item) => fraction(item.cachedPartitions, item.partitions, count, "Cached partitions") },
      { title: "Memory", style: "number", cell: (item) => bytesIfAny(item.memoryBytes) },
      { title: "Disk", style: "number", cell: (item) => bytesIfAny(item.diskBytes) },
    ],
    items,
  );
}

function poolTable(pools) {
  return table(
    [
      { title: "Pool", cell: (pool) => pool.name },
      { title: "Its jobs run", style: "wide-only", cell: (pool) => (pool.fair ? "Side by side" : "Oldest first") },
      { title: "Weight", style: "number", cell: (pool) => pool.weight },
      { title: "Least share", style: "minor", cell: (pool) => pool.minShare || NOTHING },
      { title: "Jobs", style: "number", cell: (pool) => pool.jobs },
      { title: "Running tasks", style: "number", cell: (pool) => pool.runningTasks },
    ],
    pools,
  );
}

function setting({ name, value, description }) {
  return h("div", h("dt", h("code", name), description && h("p", description)), h("dd", h("code", value)));
}

function fraction(part, whole, format, label) {
  return h("span.fraction", meter(whole > 0 ? part / whole : 0, label), `${format(part)} / ${format(whole)}`);
}
