// Input, typed where the terminal's cursor is. The field is the browser's own, so editing, pasting and a phone's
// keyboard work as anywhere else.

import { button, byId } from "../dom";

/** Whole lines; null for the end of input; undefined if the question was withdrawn. */
export type Answer = string | null | undefined;

export class Question {
  private readonly form = byId("ask");
  private readonly field = byId("answer", HTMLTextAreaElement);
  private readonly end = button("end-input");
  private resolve?: (answer: Answer) => void;

  constructor() {
    const { field } = this;
    field.oninput = () => this.sendLines();
    field.onkeydown = (event) => {
      if (event.key === "Enter" && !event.isComposing && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        field.value += "\n";
        this.sendLines();
      } else if (event.key === "d" && event.ctrlKey) {
        event.preventDefault();
        this.end.click();
      }
    };
    // As on a terminal, this first sends a line that has been begun.
    this.end.onclick = () => this.answer(field.value || null);
    byId("terminal").onclick = () => {
      if (this.resolve && !document.querySelector(".xterm-selection div")) field.focus({ preventScroll: true });
    };
  }

  ask(prompt: string): Promise<Answer> {
    byId("prompt").textContent = prompt;
    this.form.hidden = this.end.hidden = false;
    this.form.classList.add("waiting");
    this.field.focus({ preventScroll: true });
    return new Promise((resolve) => {
      this.resolve = resolve;
      this.sendLines();
    });
  }

  withdraw(): void {
    if (document.activeElement === this.field) byId("terminal").focus({ preventScroll: true });
    this.answer(undefined);
    this.form.hidden = true;
    this.field.value = "";
  }

  private sendLines(): void {
    const lines = this.field.value.slice(0, this.field.value.lastIndexOf("\n") + 1);
    if (lines !== "") this.answer(lines);
  }

  // The field keeps the focus, unseen, so that what is typed ahead of the next question is not lost.
  private answer(answer: Answer): void {
    if (!this.resolve) return;
    this.field.value = this.field.value.slice(answer?.length ?? 0);
    this.form.classList.remove("waiting");
    this.end.hidden = true;
    this.resolve(answer);
    this.resolve = undefined;
  }
}
