import { iconButton } from "./controls.js";
import { h } from "./dom.js";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const root = document.documentElement;

/** Fires "change" when the colours do, for what is drawn on a canvas. */
export const theme = new EventTarget();

/** Switches between light and dark. Coming back to the system's choice follows the system again. */
export function themeButton() {
  return iconButton("theme", "Switch between light and dark", () => {
    if (localStorage.getItem("theme")) localStorage.removeItem("theme");
    else localStorage.setItem("theme", systemIsDark.matches ? "light" : "dark");
    apply();
  });
}

/** The present value of one of theme.css's colours, as "rgb(...)". */
export function color(name) {
  const probe = root.appendChild(h("i", { style: { color: `var(--${name})` } }));
  const value = getComputedStyle(probe).color;
  probe.remove();
  return value;
}

function apply() {
  root.style.colorScheme = localStorage.getItem("theme") ?? "";
  theme.dispatchEvent(new Event("change"));
}

systemIsDark.addEventListener("change", apply);
apply();
