// Marked only parses. The elements are made here from its tokens, so HTML in a note stays text.

import { Lexer } from "../lib/marked/lib/marked.esm.js";
import { h } from "../ui/dom.js";
import { highlighted } from "../ui/sql-mode.js";

const SAFE_LINK = /^(https?:\/\/|mailto:|#\/)/i;
const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: "\u00a0" };

const RENDERERS = {
  blockquote: (token) => h("blockquote", inner(token)),
  br: () => h("br"),
  checkbox: (token) => (token.checked ? "☑ " : "☐ "),
  code: (token) => h("pre", token.lang === "sql" ? highlighted(token.text) : h("code", token.text)),
  codespan: (token) => h("code", token.text),
  def: () => null,
  del: (token) => h("del", inner(token)),
  em: (token) => h("em", inner(token)),
  escape: (token) => token.text,
  heading: (token) => h(`h${Math.min(6, token.depth + 1)}`, inner(token)),
  hr: () => h("hr"),
  html: (token) => (token.block ? h("p", token.raw) : token.raw),
  // An image would be fetched from elsewhere, which the console never does.
  image: (token) => link(token.href, token.text || token.href),
  link: (token) => link(token.href, inner(token)),
  list: (token) => h(token.ordered ? "ol" : "ul", { start: token.start || null }, token.items.map((item) => h("li", inner(item)))),
  paragraph: (token) => h("p", inner(token)),
  space: () => null,
  strong: (token) => h("strong", inner(token)),
  table: (token) => h("table", h("thead", row("th", token.header)), h("tbody", token.rows.map((cells) => row("td", cells)))),
  text: (token) => (token.tokens ? inner(token) : token.text.replace(/&(amp|lt|gt|quot|nbsp);/g, (_, name) => ENTITIES[name])),
};

export function markdown(text) {
  return Lexer.lex(text, { gfm: true }).map(render);
}

function render(token) {
  return token.type in RENDERERS ? RENDERERS[token.type](token) : token.raw;
}

function inner(token) {
  return token.tokens.map(render);
}

function link(href, content) {
  if (!SAFE_LINK.test(href)) return content;
  return h("a", href.startsWith("#") ? { href } : { href, target: "_blank", rel: "noopener noreferrer" }, content);
}

function row(tag, cells) {
  return h("tr", cells.map((cell) => h(tag, { style: { "text-align": cell.align ?? "left" } }, inner(cell))));
}
