// What a visitor does, in any browser that takes WebDriver's commands. Each action waits for its element.

import assert from "node:assert/strict";
import { patiently, type Send } from "./webdriver";

export const keys = { control: "\uE009", enter: "\uE007" };

export class Tab {
  constructor(
    private readonly send: Send,
    private readonly address: string,
  ) {}

  /** Loads the page afresh, and waits until it is ready. */
  async visit(fragment = ""): Promise<void> {
    await this.send("Navigate", { url: "about:blank" });
    await this.send("Navigate", { url: this.address + fragment });
    await this.shows("body:not(.loading)", /./);
    await this.evaluate(`window.mishaps = [];
      addEventListener("error", ({ message }) => mishaps.push(message));
      addEventListener("unhandledrejection", ({ reason }) => mishaps.push(String(reason)));`);
  }

  /** Uncaught errors since the page was ready, and the one that it is reporting. */
  async mishaps(): Promise<string[]> {
    return [...((await this.evaluate("return mishaps")) as string[]), ...(await this.texts(".notice.bad"))];
  }

  /** The script is the body of a function. A promise that it returns is waited for. */
  evaluate(script: string, ...args: unknown[]): Promise<unknown> {
    return this.send("ExecuteScript", { script, args });
  }

  async texts(selector: string): Promise<string[]> {
    const script = "return Array.from(document.querySelectorAll(arguments[0]), (each) => each.textContent)";
    return (await this.evaluate(script, selector)) as string[];
  }

  /** Waits until the text of the elements matches, with a line for each. */
  shows(selector: string, pattern: RegExp): Promise<void> {
    return patiently(async () => {
      const lines = (await this.texts(selector)).map((text) => text.replaceAll("\u00a0", " ").trimEnd());
      assert.match(lines.join("\n").trimEnd(), pattern, `${selector} has ${JSON.stringify(lines)}, not ${pattern}`);
    });
  }

  click(selector: string): Promise<unknown> {
    return patiently(async () => this.send("ElementClick", { id: await this.find(selector) }));
  }

  /** Types into whatever has the focus, with a key held down meanwhile. */
  async type(text: string, held?: string): Promise<void> {
    const down = (value: string) => ({ type: "keyDown", value });
    const up = (value: string) => ({ type: "keyUp", value });
    const strokes = Array.from(text).flatMap((key) => [down(key), up(key)]);
    const actions = held ? [down(held), ...strokes, up(held)] : strokes;
    await this.send("PerformActions", { actions: [{ type: "key", id: "keyboard", actions }] });
  }

  async chooseFile(selector: string, path: string): Promise<void> {
    await this.send("ElementSendKeys", { id: await this.find(selector), text: path });
  }

  private async find(selector: string): Promise<unknown> {
    const reference = await this.send("FindElement", { using: "css selector", value: selector });
    return Object.values(reference as object)[0];
  }
}
