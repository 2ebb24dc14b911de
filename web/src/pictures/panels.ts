// A machine says what its panels hold and which shape each has. This draws the shapes.

import type { Item, Panel } from "../core/protocol";
import { actionButton, element, withCode, type Child } from "../dom";

/** `showMore` is offered where a panel leaves items out. */
export function drawPanels(parent: HTMLElement, view: Panel[], showMore?: () => void): void {
  const scrolled = [...parent.querySelectorAll(".scrolls")].map(({ scrollLeft, scrollTop }) => [scrollLeft, scrollTop]);
  parent.replaceChildren(...view.map((panel) => panelSection(panel, showMore)));
  parent.querySelectorAll<HTMLElement>(".scrolls").forEach((box, index) => {
    box.scrollTo(scrolled[index]?.[0] ?? 0, scrolled[index]?.[1] ?? 0);
    if (box.scrollHeight > box.clientHeight) box.tabIndex = 0;
    revealCurrent(box);
  });
}

// Scrolls only when it must, so that the cells stay put from step to step.
function revealCurrent(box: HTMLElement): void {
  const item = box.querySelector(".current")?.getBoundingClientRect();
  if (!item) return;
  const frame = box.getBoundingClientRect();
  if (item.top >= frame.top - 1 && item.bottom <= frame.bottom + 1) return;
  box.scrollTop += item.top - frame.top - item.height * Math.floor((frame.height / item.height - 0.9) / 2);
}

function section(title: string, aside: string, body: Child): HTMLElement {
  return element("section", "panel", element("h3", "", title, aside !== "" && element("span", "aside", aside)), body);
}

function panelSection({ title, shape, items, before, after }: Panel, showMore?: () => void): HTMLElement {
  if (items.length === 0) return section(title, "none", false);
  const more = [
    before > 0 && `${before.toLocaleString("en")} more before`,
    after > 0 && `${after.toLocaleString("en")} more after`,
  ];
  const draw = { bits: bitsRow, tape: tapeCell, list: listRow }[shape];
  const body = element("div", `scrolls ${shape}`, ...items.map(draw));
  body.style.setProperty("--longest", String(Math.max(1, ...items.map(({ value }) => value.length))));
  const made = section(title, more.filter(Boolean).join(", "), body);
  if (showMore && before + after > 0) made.firstElementChild?.append(actionButton("link", "Show more", showMore));
  return made;
}

function itemBox(kind: string, { current, shaded }: Item, ...parts: Child[]): HTMLElement {
  const box = element("div", { [kind]: true, current, shaded }, ...parts);
  if (current) box.setAttribute("aria-current", "true");
  return box;
}

function bitsRow(item: Item): HTMLElement {
  const bits = Array.from(item.value, (bit, index) =>
    element(
      "span",
      { bit: true, one: bit === "1", null: bit === "·", gap: bit === "…", cursor: index === item.mark },
      bit,
    ),
  );
  const label = element("span", "label", item.label);
  return itemBox("row", item, label, element("span", "value", ...bits), element("span", "note", item.note));
}

export function tapeCell(item: Item): HTMLElement {
  const value = element("span", { value: true, zero: item.value === "0" }, item.value);
  const cell = itemBox("cell", item, element("span", "label", item.label), value, element("span", "note", item.note));
  // On a tape of strings, a note that numbers one stands where it starts.
  cell.classList.toggle("starts", /^#\d+$/.test(item.note));
  return cell;
}

function listRow(item: Item): HTMLElement {
  const parts = (["label", "value", "note"] as const).map((part) => element("span", part, item[part]));
  return itemBox("row", item, ...parts);
}

// A proof starts with its kind. Anything else tells how far the search got.
export function proofSection(text: string): HTMLElement {
  const lines = text.trim().split("\n");
  const kind = /^Proof: (.*)\.$/.exec(lines[0] ?? "")?.[1];
  const paragraphs = lines.slice(kind ? 1 : 0).map((line) => element("p", "", ...withCode(line)));
  return section(
    kind ? "Proof" : "No proof",
    kind ?? "",
    element("div", { proof: true, found: !!kind }, ...paragraphs),
  );
}
