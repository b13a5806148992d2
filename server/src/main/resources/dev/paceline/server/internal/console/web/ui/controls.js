import { h } from "./dom.js";
import { icon } from "./icons.js";

const TOAST_MILLISECONDS = 8000;

/** The style is "plain", "primary", "quiet" or "danger". */
export function button(label, onclick, { style = "plain", iconName, ...attributes } = {}) {
  return h(`button.button.${style}`, { type: "button", onclick, ...attributes }, iconName && icon(iconName), label);
}

export function iconButton(iconName, label, onclick, attributes = {}) {
  return h("button.icon-button", { type: "button", title: label, "aria-label": label, onclick, ...attributes }, icon(iconName));
}

/** The kind is "error" or "warning". */
export function notice(kind, ...content) {
  return h(`div.notice.${kind}`, { role: kind === "error" ? "alert" : null }, icon("warning"), h("div.notice-text", content));
}

export function emptyState(title, hint) {
  return h("div.empty-state", h("strong", title), h("p", hint));
}

export function pageProblem(error) {
  return h("div.page", emptyState("This page cannot be shown", error.message));
}

/** A bar that is filled to a fraction, or that sweeps if the fraction is unknown. */
export function meter(fraction, label) {
  const percent = fraction == null ? null : Math.round(100 * Math.min(1, fraction));
  return h(
    "span.meter",
    { role: "progressbar", "aria-label": label, "aria-valuenow": percent },
    h("span", { style: percent == null ? {} : { width: `${percent}%` } }),
  );
}

/** A passing message, perhaps with an action such as { label: "Undo", run }. */
export function toast(message, action) {
  const act = () => {
    element.remove();
    action.run();
  };
  const element = h("div.toast", h("span", message), action && button(action.label, act, { style: "quiet" }));
  document.querySelector(".toasts").append(element);
  setTimeout(() => element.remove(), TOAST_MILLISECONDS);
}

/** Wraps an event handler so that its failure reaches the user. */
export const reporting = (action) => (event) => action(event).catch((error) => toast(error.message));

/** Shows a modal dialog, and resolves to whether the user agreed. */
export function ask({ title, content, agree, style = "primary" }) {
  return new Promise((resolve) => {
    const submit = (event) => {
      event.preventDefault();
      dialog.close("agreed");
    };
    const close = () => {
      dialog.remove();
      resolve(dialog.returnValue === "agreed");
    };
    const actions = [button("Cancel", () => dialog.close()), button(agree, null, { style, type: "submit" })];
    const dialog = h(
      "dialog",
      { onclose: close, "aria-label": title },
      h("form", { onsubmit: submit }, h("h2", title), content, h("div.dialog-actions", actions)),
    );
    document.body.append(dialog);
    dialog.showModal();
  });
}
