import { fill, h } from "../ui/dom.js";
import { KEYWORDS } from "../ui/sql-mode.js";

const MAX_SUGGESTIONS = 50;
const MIN_UNASKED_LENGTH = 2;
const NAME = String.raw`"[^"]*"|[\p{L}\p{N}_]+`;
const TYPED = new RegExp(String.raw`(?:(${NAME})\.)?("[^"]*|[\p{L}\p{N}_]*)$`, "u");

const keyOf = (name) => name.replaceAll('"', "").toLowerCase();

/** What could follow at the cursor, in the form of CodeMirror's show-hint, or null. */
export async function completions(view, catalog, asked) {
  const [tables, { functions }] = await Promise.all([catalog.tables().catch(() => []), catalog.vocabulary()]);
  const mentioned = tablesIn(view.getValue(), tables);
  const columns = await Promise.all(mentioned.map(({ name }) => catalog.columns(name).catch(() => [])));

  const place = placeOf(view);
  if (!place || (!asked && !place.qualifier && place.typed.length < MIN_UNASKED_LENGTH)) return null;
  const nameOf = (name, note) => ({ name, text: catalog.quoted(name), note });
  const columnsOf = (wanted) =>
    mentioned.flatMap((table, index) => (wanted(table) ? columns[index].map(({ name, type }) => nameOf(name, type)) : []));
  const tableNames = tables.map((table) => nameOf(table.name, table.view ? "view" : "table"));
  const cased = (word) => (/^[a-z]/.test(place.typed) ? word : word.toUpperCase());

  let candidates;
  if (place.qualifier) {
    candidates = columnsOf((table) => table.aliases.has(keyOf(place.qualifier)));
  } else if (place.wantsTable) {
    candidates = tableNames;
  } else {
    candidates = [
      ...columnsOf(() => true),
      ...KEYWORDS.map((word) => ({ name: word, text: cased(word), note: "" })),
      ...tableNames,
      ...functions.map(({ name, signature, description }) => ({ name, text: `${name}(`, note: signature, description })),
    ];
  }
  const list = matching(candidates, keyOf(place.typed));
  // After a whole word, Enter should still start a new line.
  if (!asked && list.some(({ name }) => keyOf(name) === place.typed.toLowerCase())) return null;
  return { from: place.from, to: place.to, list: list.map((candidate) => ({ ...candidate, render })) };
}

/** The name that is being typed, or null within a comment, a literal or a form field. */
function placeOf(view) {
  const cursor = view.getCursor();
  if (["comment", "string", "field", "number"].includes(view.getTokenTypeAt(cursor))) return null;
  const line = view.getLine(cursor.line);
  const before = line.slice(0, cursor.ch);
  // Quotes that close a name must not be taken for the start of another.
  const masked = before.replace(/"[^"]*"/g, (name) => "_".repeat(name.length));
  const [whole, qualifier, typed] = masked.match(TYPED);
  const start = before.length - whole.length;
  const closing = typed.startsWith('"') && line[cursor.ch] === '"' ? 1 : 0;
  return {
    qualifier: qualifier && before.substr(start, qualifier.length),
    typed: before.slice(before.length - typed.length),
    wantsTable: /\b(from|join|describe|summarize)\s+$/i.test(before.slice(0, start)),
    from: { line: cursor.line, ch: cursor.ch - typed.length },
    to: { line: cursor.line, ch: cursor.ch + closing },
  };
}

/** The tables that a text names, each with the words that may stand for it. */
function tablesIn(text, tables) {
  const words = (text.match(new RegExp(NAME, "gu")) ?? []).map(keyOf).filter((word) => word !== "as");
  return tables
    .filter((table) => words.includes(keyOf(table.name)))
    .map(({ name }) => ({
      name,
      aliases: new Set([keyOf(name), ...words.filter((_, index) => words[index - 1] === keyOf(name))]),
    }));
}

/** Those that start with what was typed, then those with a later word that does. */
function matching(candidates, typed) {
  const starting = candidates.filter(({ name }) => keyOf(name).startsWith(typed));
  const containing = candidates.filter(({ name }) => keyOf(name).split(/[ _]/).slice(1).some((word) => word.startsWith(typed)));
  const seen = new Set();
  return [...starting, ...containing].filter(({ text }) => !seen.has(text) && seen.add(text)).slice(0, MAX_SUGGESTIONS);
}

function render(element, _, { name, text, note, description }) {
  element.title = description ?? "";
  fill(element, h("span", note ? name : text), h("span.hint-note", note));
}
