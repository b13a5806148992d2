// Shows the page that the address names. A page is a function of its container, the groups of its
// route, and a signal that aborts when the user leaves it.

import { jobPage, jobsPage } from "./monitor/jobs.js";
import { queriesPage, queryPage } from "./monitor/queries.js";
import { executorsPage, settingsPage, storagePage } from "./monitor/resources.js";
import { stagePage, stagesPage } from "./monitor/stages.js";
import { notebookListPage } from "./notebook/list-page.js";
import { notebookPage } from "./notebook/notebook-page.js";
import { about } from "./ui/about.js";
import { emptyState, pageProblem } from "./ui/controls.js";
import { h } from "./ui/dom.js";
import { themeButton } from "./ui/theme.js";

const routes = [
  { section: "Notebooks", path: /^notebooks$/, page: notebookListPage },
  { section: "Notebooks", path: /^notebooks\/([\w-]+)$/, page: notebookPage },
  { section: "Queries", path: /^queries$/, page: queriesPage },
  { section: "Queries", path: /^queries\/(\d+)$/, page: queryPage },
  { section: "Jobs", path: /^jobs$/, page: jobsPage },
  { section: "Jobs", path: /^jobs\/(\d+)$/, page: jobPage },
  { section: "Stages", path: /^stages$/, page: stagesPage },
  { section: "Stages", path: /^jobs\/(\d+)\/stages\/(\d+)$/, page: stagePage },
  { section: "Storage", path: /^storage$/, page: storagePage },
  { section: "Executors", path: /^executors$/, page: executorsPage },
  { section: "Settings", path: /^settings$/, page: settingsPage },
].filter(({ section }) => (section !== "Notebooks" || about.notebooks) && (section !== "Queries" || about.queries));

const main = document.querySelector("main");
const links = [...new Set(routes.map((route) => route.section))].map((section) =>
  h("a", { href: `#/${section.toLowerCase()}` }, section),
);
let visit = new AbortController();

async function showPage() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const path = location.hash.replace(/^#\/?/, "") || routes[0].section.toLowerCase();
  const route = routes.find((candidate) => candidate.path.test(path));
  for (const link of links) {
    link.ariaCurrent = link.textContent === route?.section ? "page" : null;
  }
  links.find((link) => link.ariaCurrent)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  document.title = route ? `${route.section} · Paceline` : "Paceline";
  main.replaceChildren();
  scrollTo(0, 0);
  if (!route) {
    main.append(h("div.page", emptyState("There is no such page", "Choose one from the bar above.")));
    return;
  }
  try {
    await route.page(main, path.match(route.path).slice(1), signal);
  } catch (error) {
    if (!signal.aborted) main.replaceChildren(pageProblem(error));
  }
}

document.querySelector(".top-bar").append(
  h("button.skip-link", { onclick: () => main.focus() }, "Skip to the content"),
  h("a.brand", { href: "#/", "aria-label": "Paceline" }, h("img", { src: "assets/logo.svg", alt: "" }), h("span", "Paceline")),
  h("nav", { "aria-label": "Pages" }, links),
  h(
    "div.top-bar-end",
    !about.live && h("span.tag", "Event log"),
    about.user && h("span.user", about.user),
    themeButton(),
  ),
);
addEventListener("hashchange", () => {
  showPage();
  main.focus({ preventScroll: true });
});
showPage();
