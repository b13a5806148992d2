// Axes are { x, y, series }: the indexes of the column along the chart, of those that are plotted,
// and of the one whose values split the rows into series, or null.

import { numberOf } from "./values.js";

export const MAX_SERIES = 8;

const SAMPLED_ROWS = 2000;
const SIMILAR_SIZE_FACTOR = 8;

/** The axes that the user chose by name, as far as the result has them, and else sensible ones. */
export function axesFor({ columns, rows }, view, chosen = {}) {
  const sample = rows.slice(0, SAMPLED_ROWS);
  const all = [...columns.keys()];
  const named = (name) => all.find((index) => columns[index].name === name);
  const hasRole = (role) => (index) => columns[index].role === role;
  const distinct = (index) => new Set(sample.map((row) => row[index])).size;
  const repeats = (index) => distinct(index) < sample.length;
  const numbers = all.filter(hasRole("number"));

  // As in year, month, count: the second number tells apart the rows of the first, and is no measure.
  const hasTwoKeys = view !== "scatter" && numbers.length > 2 && all.every(hasRole("number")) && repeats(0) && (repeats(1) || distinct(0) === 1);
  const [fewerKey, moreKey] = hasTwoKeys && distinct(1) < distinct(0) ? [1, 0] : [0, 1];

  const guessX = () => {
    if (hasTwoKeys && distinct(fewerKey) <= MAX_SERIES) return moreKey;
    if (view === "scatter") return numbers.length > 1 ? numbers[0] : (all.find(hasRole("time")) ?? numbers[0]);
    // As in hour, kind, count: a leading number is the key if it comes again for each kind.
    const isKey = numbers[0] === 0 && numbers.length > 1 && columns.at(-1).role === "number" && repeats(0) && all.filter(hasRole("text")).every(repeats);
    return isKey ? 0 : (all.find(hasRole("time")) ?? all.find(hasRole("text")) ?? 0);
  };
  const chosenX = named(chosen.x);
  const x = (view === "scatter" && chosenX !== undefined && hasRole("text")(chosenX) ? undefined : chosenX) ?? guessX() ?? 0;

  const splits = (index) => index !== x && distinct(index) > 1 && distinct(index) <= MAX_SERIES && repeats(index);
  const guessedSeries = view === "scatter" || repeats(x) ? (hasTwoKeys ? [fewerKey] : all.filter(hasRole("text"))).find(splits) : null;
  const series = view === "pie" ? null : (("series" in chosen ? named(chosen.series) : guessedSeries) ?? null);

  const others = numbers.filter((index) => index !== x && index !== series && !(hasTwoKeys && index < 2));
  const chosenY = (chosen.y ?? []).map(named).filter((index) => numbers.includes(index));
  const guessedY = view === "scatter" ? others.slice(0, 1) : ofSimilarSize(others.length > 0 ? others : numbers, sample);
  const y = chosenY.length > 0 ? chosenY : guessedY;
  return { x, y: y.slice(0, series !== null || view === "pie" ? 1 : MAX_SERIES), series };
}

/** The first column, and those that can share its axis without flattening it or being flattened. */
function ofSimilarSize(indexes, sample) {
  const sizes = indexes.map((index) => sample.reduce((most, row) => Math.max(most, Math.abs(numberOf(row[index], "number")) || 0), 0));
  return indexes.filter((_, at) => at === 0 || Math.max(sizes[at] / sizes[0], sizes[0] / sizes[at]) <= SIMILAR_SIZE_FACTOR);
}
