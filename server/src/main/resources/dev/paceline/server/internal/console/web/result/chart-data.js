import { count } from "../ui/format.js";
import { MAX_SERIES } from "./chart-axes.js";
import { numberOf } from "./values.js";

const MAX_CATEGORIES = { bar: 200, line: 2000, area: 2000 };
const MAX_SCATTER_POINTS = 10_000;

/**
 * Turns rows into series of points. Along categories, x is an index into the labels; else there are
 * no labels. The notes say whatever was summed or left out.
 */
export function chartData({ columns, rows }, view, { x, y, series }) {
  const notes = new Set();
  const { role } = columns[x];
  const isContinuous = role !== "text" && view !== "bar" && view !== "pie";
  const categories = new Map();
  const positionOf = (value) => {
    if (isContinuous) return numberOf(value, role);
    if (!categories.has(value)) categories.set(value, categories.size);
    return categories.get(value);
  };

  if (view === "scatter" && rows.length > MAX_SCATTER_POINTS) {
    notes.add(`Only the first ${count(MAX_SCATTER_POINTS)} rows are shown.`);
    rows = rows.slice(0, MAX_SCATTER_POINTS);
  }
  const groups = series === null ? [] : [...Map.groupBy(rows, (row) => row[series])];
  if (groups.length > MAX_SERIES) notes.add(`Only the first ${MAX_SERIES} of ${count(groups.length)} series are shown.`);
  if (!isContinuous) rows.forEach((row) => positionOf(row[x]));

  const pointsOf = (members, column) => {
    const all = members.map((row) => ({ x: positionOf(row[x]), y: numberOf(row[column], "number") }));
    const points = all.filter((point) => Number.isFinite(point.x) && Number.isFinite(point.y));
    if (points.length < all.length) notes.add("Rows without a finite value are left out.");
    if (view === "scatter") return points;
    const sums = summed(points);
    if (sums.length < points.length) notes.add(`Rows with the same ${columns[x].name} are summed.`);
    return sums;
  };
  const datasets =
    series === null
      ? y.map((column) => ({ label: columns[column].name, points: pointsOf(rows, column) }))
      : groups.slice(0, MAX_SERIES).map(([value, members]) => ({ label: labelOf(value), points: pointsOf(members, y[0]) }));

  const labels = isContinuous ? null : [...categories.keys()].map(labelOf);
  const data = view === "pie" ? slices(datasets[0], labels, notes) : firstCategories({ datasets, labels }, MAX_CATEGORIES[view], notes);
  return { ...data, notes: [...notes] };
}

const labelOf = (value) => value ?? "NULL";

function summed(points) {
  const sums = new Map();
  points.forEach(({ x, y }) => sums.set(x, (sums.get(x) ?? 0) + y));
  return [...sums].map(([x, y]) => ({ x, y })).sort((a, b) => a.x - b.x);
}

function firstCategories({ datasets, labels }, limit, notes) {
  if (!(labels?.length > limit)) return { datasets, labels };
  notes.add(`Only the first ${count(limit)} of ${count(labels.length)} categories are shown.`);
  return {
    labels: labels.slice(0, limit),
    datasets: datasets.map(({ label, points }) => ({ label, points: points.filter((point) => point.x < limit) })),
  };
}

/** The largest values each get a slice, and the rest share one. */
function slices({ label, points }, labels, notes) {
  if (points.some((point) => point.y < 0)) notes.add("Negative values are left out.");
  const parts = points.filter((point) => point.y >= 0).map(({ x, y }) => ({ name: labels[x], y })).sort((a, b) => b.y - a.y);
  if (parts.length > MAX_SERIES) {
    const rest = parts.splice(MAX_SERIES - 1);
    parts.push({ name: `${count(rest.length)} others`, y: rest.reduce((sum, part) => sum + part.y, 0) });
  }
  const total = parts.reduce((sum, part) => sum + part.y, 0) || 1;
  const withShare = ({ name, y }) => `${name} (${Math.round((100 * y) / total)}%)`;
  return { labels: parts.map(withShare), datasets: [{ label, points: parts.map(({ y }, x) => ({ x, y })) }] };
}
