// Light or dark. The system's choice holds until the visitor makes their own.

import { button } from "./dom";
import { preference, setPreference } from "./storage";

const root = document.documentElement;

export function offerThemes(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = preference("theme");
  const apply = () => (root.dataset.theme = chosen ?? (system.matches ? "dark" : "light"));
  system.onchange = apply;
  button("theme").onclick = () => {
    chosen = root.dataset.theme === "dark" ? "light" : "dark";
    setPreference("theme", chosen);
    apply();
  };
  apply();
}

/** One of the style sheet's colours, for what CSS does not reach. */
export function colour(name: string): string {
  return getComputedStyle(root).getPropertyValue(`--${name}`).trim();
}

export function onThemeChange(listener: () => void): void {
  new MutationObserver(listener).observe(root, { attributeFilter: ["data-theme"] });
}
