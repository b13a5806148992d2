import { Output } from "../result/output.js";
import { iconButton } from "../ui/controls.js";
import { fill, h, morph } from "../ui/dom.js";
import { Editor } from "./editor.js";
import { FormFields } from "./form-fields.js";
import { markdown } from "./markdown.js";
import { Runner } from "./runner.js";
import { statusLine } from "./status-line.js";

export function newParagraph(kind, text = "") {
  return { id: crypto.getRandomValues(new Uint32Array(1))[0].toString(36), kind, text, options: {} };
}

/**
 * An editor with what its text gave. The options are saved with the notebook: hideCode, hideOutput,
 * fields, and those of the Output.
 */
export class Paragraph {
  #notebook;
  #kind;
  #options;
  #editor;
  #fields;
  #output;
  #runner;
  #bar = h("div.paragraph-bar");
  #prose = h("div.prose", { ondblclick: () => this.#fold("hideCode", false) });

  constructor({ id, kind, text, options }, notebook) {
    this.id = id;
    this.#notebook = notebook;
    this.#kind = kind;
    this.#options = options;
    const path = `${notebook.path}/runs/${id}`;
    this.#runner = new Runner(path, () => this.#showBar());
    this.#output = new Output(path, options, () => notebook.changed());
    this.#fields = new FormFields(options, { onChange: () => notebook.changed(), onSubmit: () => this.run() });
    this.#editor = new Editor(text, kind, notebook.catalog, {
      onChange: () => this.#edited(),
      onMarker: (marked) => this.#setKind(marked),
      onFocus: () => notebook.editing(this),
    });
    this.element = h(
      "section.paragraph",
      { onkeydown: (event) => this.#onKey(event) },
      this.#bar,
      this.#editor.element,
      this.#fields.element,
      this.#output.element,
      this.#prose,
    );
    this.#showText();
    this.#showBar();
  }

  get isQuery() {
    return this.#kind === "sql";
  }

  get isRunning() {
    return this.#runner.isRunning;
  }

  snapshot() {
    return { id: this.id, kind: this.#kind, text: this.#editor.text, options: this.#options };
  }

  /** To be called when the element has entered the page, which is when it can be measured. */
  shown() {
    this.#editor.refresh();
  }

  focus() {
    if (this.#options.hideCode) this.#bar.querySelector(".fold-code").focus();
    else this.#editor.focus();
  }

  insert(text) {
    this.#fold("hideCode", false);
    this.#editor.insert(text);
  }

  /** Resolves to whether it succeeded. */
  async run() {
    const text = this.#editor.text;
    if (!text.trim()) return true;
    if (!this.isQuery) {
      this.#fold("hideCode", true);
      this.focus();
      return true;
    }
    this.#editor.markError(null);
    const outcome = await this.#runner.start({ text, fields: this.#fields.values() });
    if (!outcome) return false;
    this.#output.show(outcome, (offset) => this.#point(offset));
    if (outcome.state === "failed") this.#fold("hideOutput", false);
    if (text === this.#editor.text) this.#editor.markError(outcome.error?.offset);
    if (!outcome.result || outcome.statements > 1) this.#notebook.catalog.refresh();
    return outcome.state === "succeeded";
  }

  /** Picks up the run that the server has from an earlier visit. */
  async resume() {
    const outcome = await this.#runner.resume();
    if (outcome) this.#output.show(outcome);
  }

  cancel() {
    this.#runner.cancel();
  }

  dispose() {
    this.#runner.abandon();
    this.#output.dispose();
    this.element.remove();
  }

  #onKey(event) {
    const keys = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift", event.key];
    const action = {
      "Shift+Enter": () => this.run(),
      "Ctrl+Enter": () => this.run(),
      "Ctrl+Shift+Enter": () => this.#notebook.runAll(),
      "Alt+Enter": () => this.#addBelow(),
      "Alt+Shift+ArrowUp": () => this.#notebook.move(this, -1),
      "Alt+Shift+ArrowDown": () => this.#notebook.move(this, 1),
    }[keys.filter(Boolean).join("+")];
    if (action) {
      event.preventDefault();
      action();
    }
  }

  #addBelow() {
    this.#notebook.add(newParagraph("sql"), this);
  }

  #point(offset) {
    this.#fold("hideCode", false);
    this.#editor.moveTo(offset);
  }

  #edited() {
    this.#showText();
    this.#notebook.changed();
  }

  #setKind(kind) {
    this.cancel();
    this.#kind = kind;
    this.#editor.setKind(kind);
    this.#showBar();
    this.#edited();
  }

  #fold(option, folded) {
    if (folded === Boolean(this.#options[option])) return;
    if (folded) this.#options[option] = true;
    else delete this.#options[option];
    this.#showBar();
    this.#editor.refresh();
    if (option === "hideCode" && !folded) this.#editor.focus();
    this.#notebook.changed();
  }

  #showText() {
    this.#fields.declare(this.isQuery ? this.#editor.textWithoutComments() : "");
    fill(this.#prose, !this.isQuery && markdown(this.#editor.text));
  }

  #showBar() {
    const { hideCode, hideOutput } = this.#options;
    const { element, isQuery, isRunning } = this;
    element.dataset.kind = this.#kind;
    element.ariaLabel = isQuery ? "SQL paragraph" : "Markdown paragraph";
    element.classList.toggle("code-folded", Boolean(hideCode));
    element.classList.toggle("output-folded", Boolean(hideOutput));
    element.classList.toggle("running", isRunning);

    const folder = (iconName, what, option) =>
      iconButton(iconName, `${this.#options[option] ? "Show" : "Fold"} the ${what}`, () => this.#fold(option, !this.#options[option]), {
        class: `fold-${what}`,
        "aria-expanded": String(!this.#options[option]),
      });
    const switchKind = () => this.#setKind(isQuery ? "md" : "sql");
    const bar = h(
      "div.paragraph-bar",
      isRunning
        ? iconButton("stop", "Cancel", () => this.cancel(), { class: "run" })
        : iconButton("play", "Run (Shift+Enter)", () => this.run(), { class: "run" }),
      h("button.kind", { type: "button", title: `Switch to ${isQuery ? "Markdown" : "SQL"}`, onclick: switchKind }, `%${this.#kind}`),
      statusLine(isQuery ? this.#runner.news : null),
      h(
        "div.paragraph-actions",
        folder("code", "code", "hideCode"),
        folder("output", "output", "hideOutput"),
        iconButton("up", "Move up (Alt+Shift+↑)", () => this.#notebook.move(this, -1)),
        iconButton("down", "Move down (Alt+Shift+↓)", () => this.#notebook.move(this, 1)),
        iconButton("plus", "Add a paragraph below (Alt+Enter)", () => this.#addBelow()),
        iconButton("trash", "Delete the paragraph", () => this.#notebook.remove(this)),
      ),
    );
    morph(this.#bar, bar);
  }
}
