import { get } from "../ui/api.js";
import { Notebook } from "./notebook.js";

/** Notebooks outlive a visit, so that a look at the monitor loses no edit and stops no run. */
const opened = new Map();

export async function notebookPage(container, [id], signal) {
  for (const [otherId, other] of opened) {
    if (other.isClosed || (otherId !== id && other.isAtRest)) {
      other.close();
      opened.delete(otherId);
    }
  }
  const known = opened.get(id);
  if (!known || known.isAtRest) {
    const stored = await get(`console/notebooks/${id}`, signal);
    if (stored.revision !== known?.revision) {
      known?.close();
      opened.set(id, new Notebook(stored));
    }
  }
  opened.get(id).showIn(container, signal);
}

addEventListener("beforeunload", (event) => {
  const unsaved = [...opened.values()].filter((notebook) => notebook.isUnsaved);
  unsaved.forEach((notebook) => notebook.save());
  if (unsaved.length > 0) event.preventDefault();
});
