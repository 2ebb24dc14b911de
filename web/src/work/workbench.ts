// The program on the page: its name, text, language, options and input, with the pickers for them.

import type { Language } from "../core/protocol";
import { button, byId, element, notify } from "../dom";
import type { Edit, Editor } from "../editor/editor";
import { examplesOf, type Example } from "./examples";
import type { Program, Work } from "./formats";
import { showGuide } from "./guide";
import { OptionsMenu } from "./options";

/**
 * An edit changes the work, a rewrite leaves little of its text, and an undo or redo is neither. A trap is a breakpoint
 * or a watch, and a trial is an input chosen by a click: these two are kept with a stored program, but are no reason to
 * store an example.
 */
export type Change = "edit" | "rewrite" | "undo" | "rename" | "trap" | "trial";

export class Workbench {
  private readonly nameField = byId("name", HTMLInputElement);
  private readonly input = byId("input", HTMLTextAreaElement);
  private readonly picker = byId("examples", HTMLSelectElement);
  private readonly examples: Example[];
  private readonly options = new OptionsMenu(() => this.edited());
  private sampleInput = false;

  /** What a newcomer sees. */
  readonly welcome: Example;
  language: Language;
  watches: string[] = [];
  onChange?: (change: Change) => void;
  /** Most of the text has just been pasted. */
  onPaste?: () => void;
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
    editor.onBreakpoint = () => this.onChange?.("trap");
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
    return { language: language.name, source: editor.text, input: input.value, options: options.values };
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

  /** Takes the text for another language. */
  readAs(language: Language): void {
    this.showLanguage(language, {});
    this.edited();
  }

  setWatches(watches: string[]): void {
    this.watches = watches;
    this.onChange?.("trap");
  }

  tryInput(text: string): void {
    this.input.value = text;
    this.onChange?.("trial");
  }

  /** The example that the text is, if it has not been changed. */
  private get example(): Example | undefined {
    const { language, source } = this.work;
    return this.examples.find(({ program }) => program.language === language && program.source === source);
  }

  private textEdited({ rewrites, pastes, undoes }: Edit): void {
    if (rewrites && this.sampleInput) this.input.value = "";
    this.edited(undoes ? "undo" : rewrites ? "rewrite" : "edit");
    if (rewrites && pastes) this.onPaste?.();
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
      if (first && this.example) this.onChoose?.(first.file);
      else this.readAs(language);
    };
    return element("label", "", radio, element("span", "", language.title));
  }

  private showLanguage(language: Language, options: Work["options"]): void {
    this.language = language;
    this.options.show(language, options);
    byId(`language-${language.name}`, HTMLInputElement).checked = true;
    button("not").hidden = !language.commands.some(({ command }) => command === "¬");
    showGuide(language);
  }
}
