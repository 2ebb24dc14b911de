// The language's options, in a menu.

import type { Language, LanguageOption } from "../core/protocol";
import { byId, element } from "../dom";
import type { Work } from "./formats";
import { wordsFor } from "./wording";

/** The page always shows what this option would tell. */
const needlessOption = "explain";

export class OptionsMenu {
  private readonly menu = byId("options", HTMLDetailsElement);
  /** Only those that differ from the default. It is replaced, never changed. */
  values: Work["options"] = {};

  constructor(private readonly onChange: () => void) {
    const { menu } = this;
    document.addEventListener("pointerdown", ({ target }) => (menu.open &&= menu.contains(target as Node)));
    menu.onkeydown = (event) => {
      if (event.key !== "Escape" || !menu.open) return;
      event.preventDefault();
      menu.open = false;
      menu.querySelector("summary")?.focus();
    };
  }

  show(language: Language, values: Work["options"]): void {
    const offered = language.options.filter(({ name }) => name !== needlessOption);
    this.setValues(values);
    this.menu.hidden = offered.length === 0;
    byId("option-fields").replaceChildren(...offered.map((option) => this.field(option)));
  }

  private setValues(values: Work["options"]): void {
    this.values = values;
    byId("options-set").textContent = String(Object.keys(values).length || "");
  }

  private field(option: LanguageOption): HTMLElement {
    const { name, choices, number } = option;
    const words = wordsFor(option);
    const given = this.values[name];
    const set = (value: string | false) => {
      const others = Object.entries(this.values).filter(([other]) => other !== name);
      this.setValues(Object.fromEntries(value === false ? others : [...others, [name, value]]));
      this.onChange();
    };
    if (choices.length > 0) {
      const items = choices.map((each) => new Option(words.choices?.[each] ?? each, each, false, each === given));
      const select = element("select", "", ...items);
      select.onchange = () => set(select.selectedIndex > 0 && select.value);
      return element("label", "", words.label, select);
    }
    const box = element("input");
    if (number) Object.assign(box, { type: "number", min: 0, value: given ?? "", placeholder: words.unset ?? "" });
    else Object.assign(box, { type: "checkbox", checked: given !== undefined });
    box.oninput = () => set(number ? box.value || false : box.checked && "");
    return element("label", "", words.label, box);
  }
}
