// The work on the page: the program, its language, its options and its input, with the pickers for them.

import { button, byId, element, withCode } from "../dom";
import type { Editor } from "../editor/editor";
import { examplesOf, type Example } from "./examples";
import type { Work } from "./formats";
import type { Language, LanguageOption } from "../core/protocol";

/** The page always shows what this option would tell. */
const needlessOption = "explain";

export class Workbench {
  private readonly input = byId("input", HTMLTextAreaElement);
  private readonly picker = byId("examples", HTMLSelectElement);
  private readonly examples: Example[];
  private options: Work["options"] = {};

  /** The visitor has changed the work. */
  onEdit?: () => void;
  /** The visitor wants other work instead. */
  onChoose?: (work: Work) => void;

  constructor(
    private readonly editor: Editor,
    private readonly languages: Language[],
    public language: Language,
  ) {
    this.examples = languages.flatMap(examplesOf);
    byId("languages").replaceChildren(...languages.map((each) => this.languageTab(each)));
    for (const each of languages) {
      const group = element("optgroup", "", ...examplesOf(each).map(({ name }) => new Option(name, name)));
      group.label = each.title;
      if (group.children.length > 0) this.picker.append(group);
    }
    this.picker.onchange = () => {
      const example = this.examples.find(({ name }) => name === this.picker.value);
      if (example) this.onChoose?.(example.work);
    };
    editor.onEdit = this.input.oninput = () => this.edited();
    button("not").onclick = () => editor.insert("¬");
  }

  get work(): Work {
    const { language, editor, input, options } = this;
    return { language: language.name, source: editor.text, input: input.value, options: { ...options } };
  }

  /** The example that the program is, if it has not been changed. */
  get example(): Example | undefined {
    const { language, source } = this.work;
    return this.examples.find(({ work }) => work.language === language && work.source === source);
  }

  /** What a newcomer to the language sees. */
  firstWork(language: Language): Work {
    return examplesOf(language)[0]?.work ?? { language: language.name, source: "", input: "", options: {} };
  }

  /** Throws, and changes nothing, if the work needs a language or an option that is not known here. */
  open(work: Work): void {
    const language = this.languages.find(({ name }) => name === work.language);
    const known = (name: string) => language?.options.some((option) => option.name === name);
    if (!language || !Object.keys(work.options).every(known)) {
      throw new Error("This program needs a language or an option that the playground does not have.");
    }
    this.editor.open(work.source);
    this.input.value = work.input;
    this.showLanguage(language, work.options);
    this.picker.value = this.example?.name ?? "";
  }

  private edited(): void {
    this.picker.value = this.example?.name ?? "";
    this.onEdit?.();
  }

  // The visitor's own text stays, and is taken for the new language. An example gives way to one of that language.
  private languageTab(language: Language): HTMLElement {
    const radio = element("input");
    Object.assign(radio, { type: "radio", name: "language", value: language.name, id: `language-${language.name}` });
    radio.onchange = () => {
      if (this.example ?? this.editor.text === "") return this.onChoose?.(this.firstWork(language));
      this.showLanguage(language, {});
      this.edited();
    };
    return element("label", "", radio, element("span", "", language.title));
  }

  private showLanguage(language: Language, options: Work["options"]): void {
    this.language = language;
    this.options = { ...options };
    byId(`language-${language.name}`, HTMLInputElement).checked = true;
    button("not").hidden = !language.commands.some(({ command }) => command === "¬");
    const offered = language.options.filter(({ name }) => name !== needlessOption);
    byId("options").replaceChildren(...offered.map((option) => this.optionField(option)));
    byId("reference-title").textContent = `${language.title} commands`;
    byId("reference").replaceChildren(
      ...language.commands.map(({ command, meaning }) =>
        element("div", "", element("dt", "", command), element("dd", "", ...withCode(meaning))),
      ),
    );
  }

  private optionField({ name, help, choices, number }: LanguageOption): HTMLElement {
    const given = this.options[name];
    const set = (value: string | false) => {
      const others = Object.entries(this.options).filter(([other]) => other !== name);
      this.options = Object.fromEntries(value === false ? others : [...others, [name, value]]);
      this.edited();
    };
    const select = element("select", "", ...choices.map((each) => new Option(each, each, false, each === given)));
    select.onchange = () => set(select.selectedIndex > 0 && select.value);
    const box = element("input");
    Object.assign(box, number ? { type: "number", min: 0, value: given ?? "" } : { type: "checkbox" });
    box.checked = given !== undefined;
    box.oninput = () => set(number ? box.value || false : box.checked && "");

    const label = element("label", "", name, choices.length > 0 ? select : box);
    label.title = help.replaceAll("`", "");
    return label;
  }
}
