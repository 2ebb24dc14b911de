// Scrolls through any number of rows of one height, of which only those in sight exist.

import { element } from "./dom";

/** Browsers cap an element's height, so beyond this a pixel of scrolling passes more than a pixel of rows. */
const tallest = 8e6;

export class RowScroller {
  /** For the rows in sight. */
  readonly content = element("div", "in-sight");
  private readonly spacer = element("div", "", this.content);
  private low = 0;
  private end = 0;
  private placedAt = 0;
  /** The first row in sight. */
  top = 0;

  /** `onMove` hears when other rows may have come into sight. */
  constructor(
    private readonly box: HTMLElement,
    private readonly rowHeight: number,
    onMove: () => void,
  ) {
    box.append(this.spacer);
    box.onscroll = () => {
      if (box.scrollTop === this.placedAt) return;
      this.placedAt = box.scrollTop;
      this.top = this.low + Math.round((box.scrollTop / this.travel || 0) * (this.lastTop - this.low));
      onMove();
    };
    new ResizeObserver(onMove).observe(box);
  }

  /** How many rows fit. */
  get height(): number {
    return Math.max(1, Math.floor(this.box.clientHeight / this.rowHeight));
  }

  /** The rows are those from `low` up to `end`, and `top` is the first in sight, as far as it can be. */
  place(low: number, end: number, top = this.top): void {
    [this.low, this.end] = [low, end];
    const { box, lastTop, travel } = this;
    this.top = Math.max(low, Math.min(top, lastTop));
    this.spacer.style.height = `${box.clientHeight + travel}px`;
    const perRow = travel / (lastTop - low) || 0;
    const wanted = (this.top - low) * perRow;
    // A scroll that is under way is left to go on.
    if (Math.abs(box.scrollTop - wanted) > perRow / 2 + 1) box.scrollTop = wanted;
    this.placedAt = box.scrollTop;
  }

  private get lastTop(): number {
    return Math.max(this.low, this.end - this.height);
  }

  private get travel(): number {
    return Math.min((this.lastTop - this.low) * this.rowHeight, tallest);
  }
}
