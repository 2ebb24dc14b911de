// A program's earlier versions: when one is worth keeping, and which gives way to it.

import type { StoredProgram } from "./formats";

const mostVersions = 8;
/** So many of the newest never give way. */
const recentVersions = 4;
const minutesBetweenVersions = 5;
/** About a line of code. */
const noticeableLoss = 40;

function commonStart(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) ++length;
  return length;
}

/** How many characters of `before` an edit has taken away. Lines that it has only moved do not count. */
function lost(before: string, after: string): number {
  const shorter = Math.min(before.length, after.length);
  const head = commonStart(before, after);
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) ++tail;
  const middleLines = (text: string) => text.slice(head, text.length - tail).split("\n");
  const kept = new Set(middleLines(after));
  return middleLines(before).reduce((sum, line) => sum + (kept.has(line) ? 0 : line.length), 0);
}

/** Whether `after` is another program altogether. Rubbing out the last character does not make one. */
export function replaces(before: string, after: string): boolean {
  const loss = lost(before, after);
  return loss > 1 && 4 * loss >= 3 * before.replaceAll("\n", "").length;
}

/** A little of a version's text, from just before where it parts from the next. Their starts are mostly alike. */
export function excerpt(version: string, next: string): string {
  const parting = Math.min(commonStart(version, next), version.trimEnd().length - 1);
  const from = Math.max(version.lastIndexOf("\n", parting - 1) + 1, parting - 16);
  return (from > 0 ? "…" : "") + version.slice(from, from + 100);
}

/** Whether `before` is worth keeping, now that an edit makes `after` of it. The last version was kept at `since`. */
export function isDue(before: StoredProgram, after: StoredProgram, since: number): boolean {
  return (
    after.edited - since >= minutesBetweenVersions * 60_000 ||
    lost(before.source, after.source) >= Math.min(noticeableLoss, Math.max(before.source.length / 4, 2)) ||
    lost(before.input, after.input) >= noticeableLoss
  );
}

/**
 * The versions, newest first, with one more. If that is too many, the one goes that leaves the smallest gap for its
 * age, so a busy hour cannot push out yesterday. Of ages 1 2 3 4 5 6 7 60 900, that is 6; the oldest always stays.
 */
export function withVersion(versions: StoredProgram[], newest: StoredProgram): StoredProgram[] {
  const all = [newest, ...versions];
  if (all.length <= mostVersions) return all;
  const age = (index: number) => Math.max(newest.edited - (all[index]?.edited ?? -Infinity), 0) + 1;
  const gaps = all.map((_, index) => (index < recentVersions ? Infinity : age(index + 1) / age(index - 1)));
  all.splice(gaps.indexOf(Math.min(...gaps)), 1);
  return all;
}
