import { about } from "../ui/about.js";
import { get } from "../ui/api.js";
import { notice } from "../ui/controls.js";
import { fill, h, morph } from "../ui/dom.js";

const REFRESH_MILLISECONDS = 1000;

/**
 * Makes a page that shows what an address of the API gives, and keeps it fresh while it is in view.
 * pathOf takes the groups of the route; render takes the answer and gives the page's content.
 */
export function livePage(pathOf, render) {
  return async (container, groups, signal) => {
    const path = `api/${pathOf(...groups)}`;
    let shown = await get(path, signal);
    const content = h("div.stack", render(shown));
    const problem = h("div.page-problem");
    container.append(h("div.page", problem, content));
    content.querySelectorAll(".graph").forEach(centre);

    while (about.live && !signal.aborted) {
      await new Promise((resume) => setTimeout(resume, REFRESH_MILLISECONDS));
      if (document.hidden) continue;
      try {
        const latest = await get(path, signal);
        if (JSON.stringify(latest) !== JSON.stringify(shown)) morph(content, h("div.stack", render(latest)));
        shown = latest;
        fill(problem);
      } catch (error) {
        if (!problem.hasChildNodes()) fill(problem, notice("warning", `This page is no longer up to date. ${error.message}`));
      }
    }
  };
}

/** Scrolls a graph that is too wide so that its top node is in the middle. */
function centre(graph) {
  const boxes = [...graph.querySelectorAll(".graph-node")].map((node) => node.getBoundingClientRect());
  const top = boxes.reduce((highest, box) => (box.top < highest.top ? box : highest));
  graph.scrollLeft = top.left - graph.getBoundingClientRect().left - (graph.clientWidth - top.width) / 2;
}
