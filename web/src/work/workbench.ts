// The program on the page: its name, text, language, options and input, with the pickers for them.

import type { Language, LanguageOption } from "../core/protocol";
import { button, byId, element, notify, withCode } from "../dom";
import type { Edit, Editor } from "../editor/editor";
import { examplesOf, type Example } from "./examples";
import type { Program, Work } from "./formats";

/** The page always shows what this option would tell. */
const needlessOption = "explain";

/**
 * An edit changes the work, and a rewrite leaves little of its text. A breakpoint or a watch is an aside: it is kept
 * with a stored program, but is no reason to store an example.
 */
export type Change = "edit" | "rewrite" | "rename" | "aside";

export class Workbench {
  private readonly nameField = byId("name", HTMLInputElement);
  private readonly input = byId("input", HTMLTextAreaElement);
  private readonly picker = byId("examples", HTMLSelectElement);
  private readonly examples: Example[];
  private options: Work["options"] = {};
  private sampleInput = false;
  private watches: string[] = [];

  /** What a newcomer sees. */
  readonly welcome: Example;
  language: Language;
  onChange?: (change: Change) => void;
  /** The visitor wants an example instead. */
  onChoose?: (file: string) => void;

  constructor(
    readonly editor: Editor,
    private readonly languages: Language[],
  ) {
    this.examples = languages.flatMap(examplesOf);
    const [language, welcome] = [languages[0], this.examples[0]];
    if (!language || !welcome) throw new Error("it was built without examples");
    [this.language, this.welcome] = [language, welcome];

    byId("languages").replaceChildren(...languages.map((each) => this.languageTab(each)));
    for (const each of languages) {
      const choices = examplesOf(each).map(({ file, program }) => new Option(program.name, file));
      this.picker.append(Object.assign(element("optgroup", "", ...choices), { label: each.title }));
    }
    this.picker.onchange = () => this.onChoose?.(this.picker.value);
    this.nameField.oninput = () => this.onChange?.("rename");
    this.input.oninput = () => {
      this.sampleInput = false;
      this.edited();
    };
    editor.onEdit = (edit) => this.textEdited(edit);
    editor.onBreakpoint = () => this.onChange?.("aside");
    button("not").onclick = () => editor.insert("¬");
    button("find").onclick = () => editor.search();
    button("break").onclick = () => editor.toggleBreakpoint() || notify("First put the cursor beside a command.");
  }

  get name(): string {
    return this.nameField.value.trim() || "Untitled";
  }

  set name(name: string) {
    if (name !== this.name) this.nameField.value = name;
  }

  /** The name for a file made from the program, without an extension. */
  get stem(): string {
    return this.example?.file.replace(/\..*/, "") ?? this.name;
  }

  get work(): Work {
    const { language, editor, input, options } = this;
    return { language: language.name, source: editor.text, input: input.value, options: { ...options } };
  }

  get program(): Program {
    const { work, name, editor, watches, sampleInput } = this;
    return { ...work, name, breakpoints: editor.breakpoints, watches, sampleInput };
  }

  languageNamed(name: string): Language | undefined {
    return this.languages.find((language) => language.name === name);
  }

  exampleIn(file: string): Program | undefined {
    return this.examples.find((example) => example.file === file)?.program;
  }

  /** Throws, and changes nothing, if the program needs a language or an option that is not known here. */
  open(program: Program): void {
    const language = this.languageNamed(program.language);
    const known = (name: string) => language?.options.some((option) => option.name === name);
    if (!language || !Object.keys(program.options).every(known)) {
      throw new Error("This program needs a language or an option that the playground does not have.");
    }
    this.editor.open(program.source, program.breakpoints);
    this.nameField.value = program.name;
    this.input.value = program.input;
    this.sampleInput = program.sampleInput;
    this.watches = program.watches;
    this.showLanguage(language, program.options);
    this.picker.value = this.example?.file ?? "";
  }

  /** The example that the text is, if it has not been changed. */
  private get example(): Example | undefined {
    const { language, source } = this.work;
    return this.examples.find(({ program }) => program.language === language && program.source === source);
  }

  private textEdited({ rewrites }: Edit): void {
    if (rewrites && this.sampleInput) this.input.value = "";
    this.edited(rewrites ? "rewrite" : "edit");
  }

  private edited(change: Change = "edit"): void {
    this.picker.value = this.example?.file ?? "";
    this.onChange?.(change);
  }

  // The visitor's own text stays, and is taken for the new language. An example gives way to one of that language.
  private languageTab(language: Language): HTMLElement {
    const radio = element("input");
    Object.assign(radio, { type: "radio", name: "language", value: language.name, id: `language-${language.name}` });
    radio.onchange = () => {
      const [first] = examplesOf(language);
      if (first && this.example) return this.onChoose?.(first.file);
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
