import { get, post } from "../ui/api.js";

/** What a notebook's session knows of tables and words. Fires "change" when that may be stale. */
export class Catalog extends EventTarget {
  #path;
  #answers = new Map();
  #vocabulary;
  #reserved = new Set();

  constructor(path) {
    super();
    this.#path = path;
  }

  refresh() {
    this.#answers.clear();
    this.vocabulary();
    this.dispatchEvent(new Event("change"));
  }

  tables() {
    return this.#remembered("tables", () => get(`${this.#path}/tables`));
  }

  columns(table) {
    return this.#remembered(`columns of ${table}`, () => post(`${this.#path}/columns`, { table }));
  }

  /** The dialect and the warnings, for which the server has to read all of the table's files. */
  details(table) {
    return this.#remembered(`details of ${table}`, () => post(`${this.#path}/details`, { table }));
  }

  /** Never fails, as completion can do without. */
  vocabulary() {
    this.#vocabulary ??= get(`${this.#path}/vocabulary`).then(
      ({ keywords, functions }) => {
        this.#reserved = new Set(keywords.map((word) => word.toLowerCase()));
        return { functions: functions.filter(({ name }) => /^\w+$/.test(name)) };
      },
      () => {
        this.#vocabulary = null;
        return { functions: [] };
      },
    );
    return this.#vocabulary;
  }

  /** A name as SQL must have it. */
  quoted(name) {
    const isPlain = /^[\p{L}_][\p{L}\d_]*$/u.test(name) && !this.#reserved.has(name.toLowerCase());
    return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
  }

  #remembered(question, ask) {
    if (!this.#answers.has(question)) this.#answers.set(question, ask());
    return this.#answers.get(question);
  }
}
