import { h } from "../ui/dom.js";
import { SQL_MODE } from "../ui/sql-mode.js";
import { completions } from "./completion.js";

const MARKER = /^\s*%(sql|md)(?: |\n)/;
const KINDS = {
  sql: { mode: SQL_MODE, screenReaderLabel: "SQL", placeholder: "Write a query, or start with %md for Markdown" },
  md: { mode: "markdown", screenReaderLabel: "Markdown", placeholder: "Write Markdown" },
};

/** A paragraph's text, in CodeMirror. */
export class Editor {
  element = h("div.editor");
  #view;
  #kind;
  #catalog;
  #errorMark;

  /** A marker that is typed at the start is taken out of the text and passed to onMarker. */
  constructor(text, kind, catalog, { onChange, onMarker, onFocus }) {
    this.#catalog = catalog;
    this.#view = CodeMirror(this.element, {
      value: text,
      theme: "paceline",
      lineWrapping: true,
      matchBrackets: true,
      smartIndent: false,
      viewportMargin: Infinity,
      // Tab keeps its meaning, so that the keyboard can leave the editor.
      extraKeys: {
        Tab: false,
        "Shift-Tab": false,
        "Ctrl-Space": () => this.#complete(true),
        "Ctrl-/": "toggleComment",
        "Cmd-/": "toggleComment",
      },
    });
    this.setKind(kind);
    this.#view.on("focus", onFocus);
    this.#view.on("keydown", (view, event) => {
      if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey || event.altKey)) return;
      view.closeHint();
      event.codemirrorIgnore = true; // The paragraph takes it.
    });
    this.#view.on("changes", () => {
      this.markError(null);
      const marker = this.text.match(MARKER);
      if (marker) {
        this.#view.replaceRange("", this.#view.posFromIndex(0), this.#view.posFromIndex(marker[0].length));
        onMarker(marker[1]);
      }
      onChange();
    });
    this.#view.on("inputRead", (view, change) => {
      if (change.origin === "+input" && !view.state.completionActive && /[\p{L}_."]$/u.test(change.text.at(-1))) {
        this.#complete(false);
      }
    });
  }

  get text() {
    return this.#view.getValue();
  }

  textWithoutComments() {
    const kept = [];
    CodeMirror.runMode(this.text, SQL_MODE, (text, style) => style === "comment" || kept.push(text));
    return kept.join("");
  }

  setKind(kind) {
    this.#kind = kind;
    Object.entries(KINDS[kind]).forEach(([option, value]) => this.#view.setOption(option, value));
  }

  refresh() {
    this.#view.refresh();
  }

  focus() {
    this.#view.focus();
  }

  moveTo(offset) {
    this.#view.setCursor(this.#view.posFromIndex(offset));
    this.focus();
  }

  insert(text) {
    this.#view.replaceSelection(text);
    this.focus();
  }

  /** Underlines the token at an offset, or the last one if the text ends there. Null clears it. */
  markError(offset) {
    this.#errorMark?.clear();
    if (offset == null) return;
    const last = this.text.trimEnd().length - 1;
    const { line, ch } = this.#view.posFromIndex(Math.min(offset, last));
    const token = this.#view.getTokenAt({ line, ch: ch + 1 }, true);
    const from = offset > last ? token.start : ch;
    this.#errorMark = this.#view.markText({ line, ch: from }, { line, ch: token.end }, { className: "error-mark" });
  }

  #complete(asked) {
    if (this.#kind !== "sql") return;
    const hint = (view, reply) => completions(view, this.#catalog, asked).then(reply);
    this.#view.showHint({ hint: Object.assign(hint, { async: true }), completeSingle: false, closeCharacters: /[()\n;,]/ });
  }
}
