import { h } from "../ui/dom.js";
import { duration, plural } from "../ui/format.js";
import { graph } from "./graph.js";

const WIDTH = 272;
const PADDING = 20;
const LINE_HEIGHT = 17;
const CHARACTERS_PER_LINE = 39;
const MAX_DETAIL_LINES = 5;

/** An operator's line starts with its name, which for a join is its strategy. */
const NAME = /^.{0,40}?\bjoin\b(?: \([^)]*\))?|^(?:Partial|Final|Union|Hash|Range) \w+|^\w+/i;

export function planGraph(plan) {
  const slowest = Math.max(0, ...plan.map((operator) => operator.timeMs ?? 0));
  return graph(plan.map((operator) => node(operator, slowest)), WIDTH, "The plan, from the result down to the tables");
}

function node({ text, inputs, rows, timeMs }, slowest) {
  const [name] = text.match(NAME) ?? [text];
  const detail = text.slice(name.length).replace(/^[\s,:]+/, "");
  const lines = Math.min(MAX_DETAIL_LINES, Math.ceil(detail.length / CHARACTERS_PER_LINE));
  const isMeasured = rows !== null;
  const content = h(
    "div.node",
    { title: text, class: /\bjoin\b/i.test(name) ? "join" : inputs.length === 0 ? "source" : null },
    h("strong", name),
    lines > 0 && h("p", { style: { "--lines": lines } }, detail),
    isMeasured && h("div.node-figures", h("span", plural(rows, "row")), h("span", duration(timeMs))),
    isMeasured && slowest > 0 && h("span.node-share", { style: { width: `${(100 * timeMs) / slowest}%` } }),
  );
  return { inputs, content, height: PADDING + LINE_HEIGHT * (1 + lines) + (isMeasured ? LINE_HEIGHT + 5 : 0) };
}
