import { post, request } from "../ui/api.js";
import { ask, button, iconButton, notice, reporting, toast } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { Autosave } from "./autosave.js";
import { Catalog } from "./catalog.js";
import { Paragraph, newParagraph } from "./paragraph.js";
import { tablePanel } from "./table-panel.js";

const SAVE_LABELS = { saved: "Saved", saving: "Saving…", failed: "Not saved", conflict: "Not saved" };
const isWide = matchMedia("(min-width: 901px)");

/** An open notebook: its paragraphs in order, beside the panel of tables. */
export class Notebook {
  isClosed = false;
  #paragraphs;
  #autosave;
  #element;
  #title;
  #shared;
  #lastEdited;
  #runningAll = false;
  #scrolled = 0;
  #list = h("div.paragraphs");
  #saveState = h("span.save-state");
  #problem = h("div.save-problem");
  #runAllButton = h("span");
  #deleteButton = iconButton("trash", "Delete the notebook", reporting(() => this.#delete()));

  constructor({ id, revision, shared, notebook, runs }) {
    this.path = `console/notebooks/${id}`;
    this.catalog = new Catalog(this.path);
    this.#shared = shared ? revision : null;
    this.#title = h("input.notebook-title", {
      value: notebook.title,
      maxlength: 200,
      "aria-label": "Title",
      oninput: () => this.changed(),
    });
    this.#paragraphs = notebook.paragraphs.map((data) => new Paragraph(data, this));
    this.#autosave = new Autosave(this.path, revision, () => this.#snapshot(), (...news) => this.#showSaveState(...news));
    this.#element = this.#render();
    this.#list.append(...this.#paragraphs.map((paragraph) => paragraph.element));
    this.#paragraphs.filter((paragraph) => runs.includes(paragraph.id)).forEach((paragraph) => paragraph.resume());
    this.#showSaveState("saved");
    this.#showRunAll();
  }

  get revision() {
    return this.#autosave.revision;
  }

  get isUnsaved() {
    return !this.isClosed && this.#autosave.state !== "saved";
  }

  get isAtRest() {
    return !this.isUnsaved && !this.#paragraphs.some((paragraph) => paragraph.isRunning);
  }

  showIn(container, signal) {
    container.append(this.#element);
    document.title = `${this.#snapshot().title} · Paceline`;
    this.#paragraphs.forEach((paragraph) => paragraph.shown());
    scrollTo(0, this.#scrolled);
    signal.addEventListener("abort", () => (this.#scrolled = scrollY));
    if (this.#paragraphs.length === 1) this.#paragraphs[0].focus();
    this.catalog.refresh();
  }

  save() {
    this.#autosave.save();
  }

  close() {
    this.isClosed = true;
    this.#autosave.stop();
    this.#paragraphs.forEach((paragraph) => paragraph.dispose());
  }

  // What follows is for the paragraphs.

  changed() {
    this.#autosave.changed();
  }

  editing(paragraph) {
    this.#lastEdited = paragraph;
  }

  /** Adds a paragraph after another, or else at the end. */
  add(data, after) {
    this.#insert(data, after ? this.#paragraphs.indexOf(after) + 1 : this.#paragraphs.length);
  }

  move(paragraph, step) {
    const index = this.#paragraphs.indexOf(paragraph);
    const neighbour = this.#paragraphs[index + step];
    if (!neighbour) return;
    [this.#paragraphs[index], this.#paragraphs[index + step]] = [neighbour, paragraph];
    // Moving the neighbour leaves the focus where it is.
    if (step < 0) paragraph.element.after(neighbour.element);
    else paragraph.element.before(neighbour.element);
    neighbour.shown();
    paragraph.element.scrollIntoView({ block: "nearest" });
    this.changed();
  }

  remove(paragraph) {
    const index = this.#paragraphs.indexOf(paragraph);
    const data = paragraph.snapshot();
    this.#paragraphs.splice(index, 1);
    paragraph.cancel();
    paragraph.dispose();
    (this.#paragraphs[index] ?? this.#paragraphs[index - 1])?.focus();
    this.changed();
    if (data.text.trim()) toast("Paragraph deleted.", { label: "Undo", run: () => this.#insert(data, index) });
  }

  /** Runs the queries from top to bottom, and stops at the first that does not succeed. */
  async runAll() {
    if (this.#runningAll) return;
    this.#runningAll = true;
    this.#showRunAll();
    for (const paragraph of [...this.#paragraphs]) {
      if (!this.#runningAll) break;
      if (this.#paragraphs.includes(paragraph) && paragraph.isQuery && !(await paragraph.run())) {
        paragraph.element.scrollIntoView({ block: "nearest" });
        break;
      }
    }
    this.#runningAll = false;
    this.#showRunAll();
  }

  #stopAll() {
    this.#runningAll = false;
    this.#paragraphs.forEach((paragraph) => paragraph.cancel());
  }

  #insert(data, index) {
    const paragraph = new Paragraph(data, this);
    this.#list.insertBefore(paragraph.element, this.#paragraphs[index]?.element ?? null);
    this.#paragraphs.splice(index, 0, paragraph);
    paragraph.shown();
    paragraph.focus();
    this.changed();
  }

  #snapshot() {
    return {
      title: this.#title.value.trim() || "Untitled",
      paragraphs: this.#paragraphs.map((paragraph) => paragraph.snapshot()),
    };
  }

  #render() {
    const panel = tablePanel(this.catalog, {
      insert: (name) => this.#insertName(name),
      query: (text) => this.#startQuery(text),
    });
    const showPanel = (shown) => {
      panel.hidden = !shown;
      panelButton.ariaExpanded = shown;
    };
    const panelButton = iconButton("panel", "Tables", () => showPanel(panel.hidden));
    showPanel(isWide.matches);
    const adder = (kind, label) => button(label, () => this.add(newParagraph(kind)), { style: "quiet", iconName: "plus" });
    return h(
      "div.notebook",
      h("header.notebook-head", panelButton, this.#title, this.#saveState, this.#deleteButton, this.#runAllButton),
      panel,
      h(
        "div.notebook-body",
        this.#problem,
        this.#list,
        h("div.notebook-foot", adder("sql", "SQL"), adder("md", "Markdown"), shortcuts()),
      ),
    );
  }

  #insertName(name) {
    const target = this.#paragraphs.includes(this.#lastEdited) ? this.#lastEdited : this.#paragraphs.findLast((it) => it.isQuery);
    if (target) target.insert(name);
    else this.add(newParagraph("sql", name));
  }

  #startQuery(text) {
    this.add(newParagraph("sql", text));
    this.#paragraphs.at(-1).run();
  }

  #showRunAll() {
    const hadFocus = this.#runAllButton.contains(document.activeElement);
    fill(
      this.#runAllButton,
      this.#runningAll
        ? button("Stop", () => this.#stopAll(), { iconName: "stop" })
        : button("Run all", () => this.runAll(), { style: "primary", iconName: "play" }),
    );
    if (hadFocus) this.#runAllButton.firstChild.focus();
  }

  #showSaveState(state, message) {
    const isOriginal = this.#shared === this.revision;
    this.#saveState.textContent = isOriginal && state === "saved" ? "Changes go to your own copy" : SAVE_LABELS[state];
    this.#saveState.dataset.state = state;
    this.#deleteButton.hidden = isOriginal;
    const choices = h(
      "div.notice-actions",
      button("Keep mine as a copy", reporting(() => this.#saveAsCopy())),
      button("Discard mine and reload", () => this.#reload()),
    );
    fill(
      this.#problem,
      state === "failed" && notice("error", `Your changes are not saved yet. ${message}`),
      state === "conflict" && notice("error", `${message} Your changes here are not saved.`, choices),
    );
  }

  async #saveAsCopy() {
    const { title, paragraphs } = this.#snapshot();
    const { id } = await post("console/notebooks", { title: `${title.slice(0, 190)} (copy)`, paragraphs });
    this.close();
    location.hash = `#/notebooks/${id}`;
  }

  #reload() {
    this.close();
    location.reload();
  }

  async #delete() {
    const content = h("p", `“${this.#snapshot().title}” will be deleted for good.`);
    if (await ask({ title: "Delete this notebook?", content, agree: "Delete", style: "danger" })) {
      await request("DELETE", this.path);
      this.close();
      location.hash = "#/notebooks";
    }
  }
}

function shortcuts() {
  const hint = (keys, effect) => h("span", h("kbd", keys), ` ${effect}`);
  return h("p.shortcuts", hint("Shift+Enter", "run"), hint("Ctrl+Space", "complete"), hint("Alt+Enter", "add below"));
}
