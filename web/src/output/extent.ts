// How large a terminal some text needs, so that no line wraps and every place that it moves the cursor to exists. A
// program cannot ask for the size, so the terminal grows to suit the program. Too large does no harm.

const most = { columns: 1000, rows: 200 };
/** What a program that moves the cursor up or down may take for granted. */
const classicRows = 24;

export class Extent {
  columns = 0;
  /** None for text that only ever goes on downwards. */
  rows = 0;
  private column = 0;
  /** What has come after an ESC whose sequence has not ended. */
  private sequence?: string;

  add(text: string): void {
    for (const character of text) {
      if (character === "\x1b") this.sequence = "";
      else if (this.sequence === undefined) this.advance(character);
      else this.continueSequence(this.sequence, character);
      this.columns = Math.min(Math.max(this.columns, this.column), most.columns);
    }
  }

  private advance(character: string): void {
    if (character >= " ") this.column += character >= "\u1100" && !/[\u2000-\u2e7f]/.test(character) ? 2 : 1;
    else if (character === "\t") this.column += 8 - (this.column % 8);
    else if (character === "\b") this.column = Math.max(this.column - 1, 0);
    else if (character === "\n" || character === "\r") this.column = 0;
  }

  private continueSequence(start: string, character: string): void {
    const goesOn = start === "" ? character === "[" : character < "@" && start.length < 64;
    this.sequence = goesOn ? start + character : undefined;
    if (goesOn || start === "") return;
    const [first = 1, second = 1] = start
      .slice(1)
      .split(";")
      .map((number) => Number(number) || 1);
    if ("ABEFHdf".includes(character)) this.rows = Math.min(Math.max(this.rows, classicRows, first + 1), most.rows);
    if ("Hf".includes(character)) this.column = second - 1;
    if ("G`".includes(character)) this.column = first - 1;
    if ("Cab".includes(character)) this.column += first;
    if (character === "D") this.column = Math.max(this.column - first, 0);
  }
}
