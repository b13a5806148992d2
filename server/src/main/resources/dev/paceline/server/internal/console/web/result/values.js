// A result's values come as the text that SQL prints, so that none is rounded on its way here.

const SPECIAL_NUMBERS = { inf: Infinity, "-inf": -Infinity };

/** A number, or a date or timestamp as milliseconds on a clock without time zones. */
export function numberOf(value, role) {
  if (value === null) return NaN;
  if (role === "time") return Date.parse(value.includes(" ") ? `${value.replace(" ", "T")}Z` : value);
  return SPECIAL_NUMBERS[value] ?? Number(value);
}

/** The indexes of rows in the order of a column, as ORDER BY has it: nulls last, and NaN greatest. */
export function sortedIndexes(rows, column, role, descending) {
  const values = rows.map((row) => row[column]);
  const compare = role === "number" ? numberOrder(values) : (a, b) => order(values[a], values[b]);
  const indexes = [...values.keys()];
  const sorted = indexes.filter((index) => values[index] !== null).sort(descending ? (a, b) => compare(b, a) : compare);
  return sorted.concat(indexes.filter((index) => values[index] === null));
}

const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

function numberOrder(values) {
  const numbers = values.map((value) => (value === "nan" ? Infinity : numberOf(value, "number")));
  // Long numbers can differ beyond a double's digits. Those of one column have the same scale.
  const byDigits = (a, b) => (a.startsWith("-") ? -1 : 1) * (a.length - b.length || order(a, b));
  return (a, b) => order(numbers[a], numbers[b]) || byDigits(values[a], values[b]);
}
