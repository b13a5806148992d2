import { fill, h } from "../ui/dom.js";

// The server finds the fields by itself when it binds them: see FormFields.java.
const FIELD = /\$\{([\p{L}_][\p{L}\p{N}_]*)(?:=([^}\n]*))?\}/gu;

/** The inputs for a paragraph's ${name=default} fields. Changed values are kept in options.fields. */
export class FormFields {
  element = h("div.form-fields");
  #options;
  #handlers;
  #declared = new Map();

  constructor(options, handlers) {
    this.#options = options;
    this.#handlers = handlers;
  }

  /** Shows an input for each field of a text. A new default takes the place of the field's value. */
  declare(text) {
    const declared = new Map();
    for (const [, name, declaration = ""] of text.matchAll(FIELD)) {
      if (!declared.has(name)) declared.set(name, declaration);
    }
    if (JSON.stringify([...declared]) === JSON.stringify([...this.#declared])) return;
    for (const [name, declaration] of this.#declared) {
      if (declared.get(name) !== declaration) this.#keep(name, undefined);
    }
    this.#declared = declared;
    fill(this.element, [...declared].map(([name, declaration]) => h("label.field", h("span", name), this.#input(name, declaration))));
  }

  values() {
    return this.#options.fields ?? {};
  }

  #keep(name, value) {
    const kept = Object.entries({ ...this.values(), [name]: value }).filter((entry) => entry[1] !== undefined);
    if (kept.length > 0) this.#options.fields = Object.fromEntries(kept);
    else delete this.#options.fields;
  }

  #input(name, declaration) {
    const [, initial = declaration, choices] = declaration.match(/^([^,]*),(.*\|.*)$/) ?? [];
    const value = Object.hasOwn(this.values(), name) ? this.values()[name] : initial;
    const { onChange, onSubmit } = this.#handlers;
    const oninput = ({ target }) => {
      this.#keep(name, target.value === initial ? undefined : target.value);
      onChange();
    };
    if (choices) {
      const options = [...new Set([...choices.split("|"), initial, value])];
      const optionOf = (choice) => h("option", { value: choice, selected: choice === value }, choice);
      return h("select", { oninput, onchange: onSubmit }, options.map(optionOf));
    }
    const onkeydown = (event) => {
      if (event.key === "Enter" && !(event.shiftKey || event.ctrlKey || event.metaKey || event.altKey)) onSubmit();
    };
    return h("input", { value, spellcheck: "false", oninput, onkeydown });
  }
}
