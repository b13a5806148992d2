import { h } from "./dom.js";

const words = (text) => Object.fromEntries(text.split(/\s+/).map((word) => [word, true]));

export const KEYWORDS = `all alter analyze and anti any as asc asof between by cache case cast copy create cross
  current delete desc describe distinct drop else end except exclude exists explain external filter first following
  from full group having ilike in inner insert intersect interval into is join last lateral left like limit natural
  not nulls offset on or order outer over partition pivot preceding qualify range recursive replace right rows select
  semi set show summarize table temp temporary then to unbounded union unpivot update using values view when where
  window with`.split(/\s+/);

export const SQL_MODE = {
  name: "sql",
  keywords: words(KEYWORDS.join(" ")),
  builtin: words("bigint boolean date decimal double integer real smallint time timestamp tinyint varchar"),
  atoms: words("false null true"),
  operatorChars: /^[*+\-%<>!=|/~^:]/,
  backslashStringEscapes: false,
  hooks: { '"': readQuotedName, $: readFormField },
};

/** SQL in the editor's colours, but not to be edited. */
export function highlighted(sql) {
  const tokens = [];
  CodeMirror.runMode(sql, SQL_MODE, (text, style) => tokens.push(style ? h(`span.cm-${style}`, text) : text));
  return h("code.cm-s-paceline", tokens);
}

function readQuotedName(stream) {
  stream.match(/^[^"]*"?/);
  return "name";
}

function readFormField(stream) {
  return stream.match(/^\{[^}]*\}/) ? "field" : false;
}
