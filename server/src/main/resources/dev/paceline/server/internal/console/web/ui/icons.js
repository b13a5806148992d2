import { svg } from "./dom.js";

// Strokes on a grid of 16 by 16.
const PATHS = {
  area: "M2 13.5V9l3.5-4 3.5 3 5-5v10.5z",
  bar: "M3.5 13.5V8M8 13.5v-11M12.5 13.5V6",
  chevron: "M6 3.5 10.5 8 6 12.5",
  code: "M5 4.5 1.5 8 5 11.5M11 4.5 14.5 8 11 11.5M9.2 3 6.8 13",
  down: "M8 3v10M4 9l4 4 4-4",
  download: "M8 2v8M4.5 7 8 10.5 11.5 7M2.5 13.5h11",
  line: "M2 11.5 6 6l3.5 3.5L14 3.5",
  notebook: "M4 1.8h8a1 1 0 0 1 1 1v10.4a1 1 0 0 1-1 1H4a1 1 0 0 1-1-1V2.8a1 1 0 0 1 1-1zM6 5.5h4M6 8.5h4",
  output: "M1.5 8S4 3.5 8 3.5 14.5 8 14.5 8 12 12.5 8 12.5 1.5 8 1.5 8zM9.7 8a1.7 1.7 0 1 1-3.4 0 1.7 1.7 0 0 1 3.4 0",
  panel: "M3 2.5h10a1 1 0 0 1 1 1v9a1 1 0 0 1-1 1H3a1 1 0 0 1-1-1v-9a1 1 0 0 1 1-1zM6.3 2.5v11",
  pie: "M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0zM8 2v6l4.2 4.2",
  play: "M4.5 2.8v10.4L13 8z",
  plus: "M8 3v10M3 8h10",
  refresh: "M13.5 8A5.5 5.5 0 1 1 12 4.2M12.5 1.5v3h-3",
  scatter: "M3.3 11.5h.5M5.5 6.5H6M9 10h.5M10 3.5h.5M13 7h.5",
  stop: "M4 4h8v8H4z",
  table: "M3 2.5h10a1 1 0 0 1 1 1v9a1 1 0 0 1-1 1H3a1 1 0 0 1-1-1v-9a1 1 0 0 1 1-1zM2 6.3h12M6.3 6.3v7.2",
  theme: "M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0zM8 2v12M9.3 2.4v11.2M10.6 2.8v10.4M11.9 3.8v8.4M13 5.2v5.6",
  trash: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9",
  up: "M8 13V3M4 7l4-4 4 4",
  warning: "M8 2.2 14.5 13.5h-13zM8 6.5v3M8 11.5v.1",
};

export function icon(name) {
  return svg(`svg.icon.icon-${name}`, { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));
}
