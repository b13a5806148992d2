import { iconButton, notice } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";

/**
 * The side panel. A table is read only once it is unfolded. Of the actions, insert(name) puts a name
 * into the editor, and query(sql) starts a paragraph.
 */
export function tablePanel(catalog, actions) {
  const unfolded = new Set();
  const list = h("div.table-list");
  const filter = h("input", { type: "search", placeholder: "Find a table", "aria-label": "Find a table", oninput: showTables });

  async function showTables() {
    try {
      const wanted = filter.value.trim().toLowerCase();
      const tables = (await catalog.tables()).filter(({ name }) => name.toLowerCase().includes(wanted));
      fill(list, tables.length > 0 ? tables.map(entry) : h("p.panel-note", wanted ? "No table matches." : "There are no tables."));
    } catch (error) {
      fill(list, notice("error", error.message));
    }
  }

  function entry({ name, view, temporary }) {
    const body = h("div.table-body");
    const ontoggle = ({ target }) => {
      if (target.open) {
        unfolded.add(name);
        showTable(name, body);
      } else {
        unfolded.delete(name);
      }
    };
    const kind = [temporary && "temp", view && "view"].filter(Boolean).join(" ");
    const preview = () => actions.query(`SELECT * FROM ${catalog.quoted(name)} LIMIT 1000`);
    return h(
      "div.table-entry",
      h(
        "details",
        { open: unfolded.has(name), ontoggle },
        h("summary", icon("chevron"), h("span.table-name", { title: name }, name), kind ? h("span.tag", kind) : null),
        body,
      ),
      iconButton("play", `Show rows of ${name}`, preview),
    );
  }

  async function showTable(name, body) {
    const reading = h("p.panel-note", "Reading…");
    fill(body, reading);
    try {
      fill(body, columnList(await catalog.columns(name)), reading);
      const { dialect, warnings, columns } = await catalog.details(name);
      fill(body, columnList(columns), warnings.map((warning) => notice("warning", warning)), dialectList(dialect));
    } catch (error) {
      reading.replaceWith(notice("error", error.message));
    }
  }

  function columnList(columns) {
    const item = ({ name, type }) =>
      h(
        "button",
        { type: "button", title: `Insert ${name}`, onclick: () => actions.insert(catalog.quoted(name)) },
        h("span.column-name", name),
        h("span.column-type", type.toLowerCase()),
      );
    return h("ul.column-list", columns.map((column) => h("li", item(column))));
  }

  catalog.addEventListener("change", showTables);
  return h(
    "aside.table-panel",
    { "aria-label": "Tables" },
    h("div.panel-head", filter, iconButton("refresh", "Look at the files again", () => catalog.refresh())),
    list,
  );
}

function dialectList(dialect) {
  const options = Object.entries(dialect);
  const visible = (value) => value.replaceAll("\t", "tab").replace(/^ $/, "space") || "none";
  return (
    options.length > 0 &&
    h(
      "details.dialect",
      h("summary", icon("chevron"), "Detected dialect"),
      h("dl", options.map(([option, value]) => [h("dt", option), h("dd", visible(value))])),
    )
  );
}
