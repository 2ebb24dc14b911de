// Elements are only ever built from nodes and strings, never from markup, so no text can become anything but text.

export type Child = Node | string | false;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  classes: string | Record<string, boolean> = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  const names =
    typeof classes === "string"
      ? classes
      : Object.keys(classes)
          .filter((name) => classes[name])
          .join(" ");
  if (names) made.className = names;
  made.append(...children.filter((child) => child !== false));
  return made;
}

export function svg(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string, type?: new () => Type): Type {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return found as Type;
}

export function button(id: string): HTMLButtonElement {
  return byId(id, HTMLButtonElement);
}

/** `label` names it for a screen reader, where its content does not. */
export function actionButton(classes: string, content: Child, action: () => void, label?: string): HTMLButtonElement {
  const made = element("button", classes, content);
  made.onclick = action;
  if (label !== undefined) made.setAttribute("aria-label", label);
  return made;
}

/** For a button that stays pressed. */
export function onToggle(id: string, action: (pressed: boolean) => void): void {
  button(id).onclick = () => {
    const pressed = button(id).getAttribute("aria-pressed") !== "true";
    button(id).setAttribute("aria-pressed", String(pressed));
    action(pressed);
  };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Hands the visitor a file. */
export function download(name: string, content: BlobPart): void {
  const link = element("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** "1 step", "2,000 steps". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** The core's messages put code between backquotes. */
export function withCode(text: string): (Node | string)[] {
  return text.split("`").map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}

/** Shows a passing message. */
export function notify(text: string, tone: "plain" | "bad" = "plain"): void {
  const dismiss = element("button", "quiet", "Dismiss");
  const notice = element("div", `notice ${tone}`, element("span", "", text), dismiss);
  dismiss.onclick = () => notice.remove();
  byId("notices").replaceChildren(notice);
  if (tone === "plain") setTimeout(() => notice.remove(), 5000);
}
