import { get, post } from "../ui/api.js";
import { ask, button, emptyState, reporting } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { moment } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { newParagraph } from "./paragraph.js";

export async function notebookListPage(container, _, signal) {
  const notebooks = await get("console/notebooks", signal);
  container.append(
    h(
      "div.page",
      h(
        "header.page-head",
        h("div", h("h1", "Notebooks"), h("p", "SQL, charts and notes on your tables. They save themselves.")),
        button("New notebook", reporting(create), { style: "primary", iconName: "plus" }),
      ),
      notebooks.length > 0
        ? h("ul.notebook-list", notebooks.map(card))
        : emptyState("No notebooks yet", "Make one, write a query and press Shift+Enter."),
    ),
  );
}

function card({ id, title, changedAt, shared }) {
  const note = shared ? "Comes with the data" : `Changed ${moment(changedAt)}`;
  return h("li", h("a.card", { href: `#/notebooks/${id}` }, icon("notebook"), h("strong", title), h("span", note)));
}

async function create() {
  const title = h("input", { maxlength: 200, placeholder: "Untitled", autofocus: true });
  if (await ask({ title: "New notebook", content: h("label.field", h("span", "Title"), title), agree: "Create" })) {
    const { id } = await post("console/notebooks", { title: title.value.trim() || "Untitled", paragraphs: [newParagraph("sql")] });
    location.hash = `#/notebooks/${id}`;
  }
}
