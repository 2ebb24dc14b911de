// The visitor's programs, in the browser's storage. Each has a key to itself, so tabs that work on different programs
// never meet. What the browser refuses to store stays in this tab's memory, and is offered again at every change.
// A program's earlier versions have a second key, and only the room that no program needs.

import { storage, store } from "../storage";
import { isDue, withVersion } from "./earlier";
import { decodeEarlier, decodeProgram, decodeWork, encodeWork, programOf } from "./formats";
import type { BackedUpProgram, Program, StoredProgram } from "./formats";

const prefix = "bitloom.program.v2.";
const earlierPrefix = "bitloom.earlier.v1.";
const draftKey = "bitloom.draft.v1";
const migratedKey = "bitloom.migrated.v1";

export interface Entry {
  id: string;
  program: StoredProgram;
  stored: boolean;
}

export class Library {
  private readonly unstored = new Map<string, StoredProgram>();
  /** When each had been edited, as this tab opened or stored it. Any other time in storage is another tab's doing. */
  private readonly seen = new Map<string, number>();
  /** When this tab made each, or last kept a version of it. Opening it clears that, so the first edit keeps one. */
  private readonly versioned = new Map<string, number>();

  get trouble(): "forbidden" | "full" | undefined {
    if (!storage) return "forbidden";
    return this.unstored.size > 0 ? "full" : undefined;
  }

  /** Whether closing this tab would lose anything. */
  get precarious(): boolean {
    return this.unstored.size > 0;
  }

  /** The last edited first. What cannot be read is left out, and left alone. */
  list(): Entry[] {
    const ids = new Set([...keysWith(prefix).map((key) => key.slice(prefix.length)), ...this.unstored.keys()]);
    return [...ids]
      .flatMap((id) => {
        const program = this.unstored.get(id) ?? this.read(id);
        return program ? [{ id, program, stored: !this.unstored.has(id) }] : [];
      })
      .sort((a, b) => b.program.edited - a.program.edited);
  }

  open(id: string): StoredProgram | undefined {
    if (this.unstored.has(id)) return this.unstored.get(id);
    const program = this.read(id);
    if (program) this.seen.set(id, program.edited);
    this.versioned.delete(id);
    return program;
  }

  /** The newest first. */
  earlier(id: string): StoredProgram[] {
    try {
      return decodeEarlier(storage?.getItem(earlierPrefix + id) ?? "[]");
    } catch {
      return [];
    }
  }

  /** `name`, with a number after it if another program is called that. */
  freeName(name: string): string {
    const taken = new Set(this.list().map(({ program }) => program.name));
    let free = name;
    for (let number = 2; taken.has(free); ++number) free = `${name} ${number}`;
    return free;
  }

  /** Returns the new program's id. */
  add(program: Program): string {
    const id = newId();
    this.put(id, { ...program, edited: Date.now() });
    this.versioned.set(id, Date.now());
    return id;
  }

  /** Adds those whose work is not here already, and returns how many they are. */
  restore(programs: BackedUpProgram[]): number {
    const present = new Set(this.list().map(({ program }) => encodeWork(program)));
    const missing = programs.filter((program) => !present.has(encodeWork(program)));
    for (const { earlier, ...program } of missing) {
      this.put(newId(), { ...program, name: this.freeName(program.name) }, earlier);
    }
    return missing.length;
  }

  changedElsewhere(id: string): boolean {
    const edited = this.read(id)?.edited;
    return edited !== undefined && edited !== this.seen.get(id);
  }

  /** Only an edit moves the program up the list. */
  update(id: string, program: Program, isEdit: boolean): void {
    const edited = this.unstored.get(id)?.edited ?? this.seen.get(id) ?? 0;
    const [before, after] = [this.read(id), { ...program, edited: isEdit ? Math.max(Date.now(), edited + 1) : edited }];
    this.put(id, after);
    if (!before || !isEdit || this.unstored.has(id) || !isDue(before, after, this.versioned.get(id) ?? 0)) return;
    if (encodeWork(before) !== encodeWork(after)) this.keepVersion(id, before);
  }

  /** Goes back to an earlier version, under today's name. What that replaces becomes a version, or else a program. */
  revert(id: string, version: StoredProgram): void {
    const program = this.open(id);
    if (!program) return;
    const versions = this.earlier(id).filter((each) => encodeWork(each) !== encodeWork(version));
    const reverted = { ...version, name: program.name, edited: Math.max(Date.now(), program.edited + 1) };
    this.put(id, reverted, withVersion(versions, program));
    const isKept = this.earlier(id)[0]?.edited === program.edited;
    if (!isKept) this.add({ ...program, name: this.freeName(program.name) });
  }

  put(id: string, program: StoredProgram, earlier: StoredProgram[] = []): void {
    this.unstored.set(id, program);
    this.flush();
    if (earlier.length > 0 && !this.unstored.has(id)) storeEarlier(id, earlier);
  }

  remove(id: string): void {
    this.unstored.delete(id);
    storage?.removeItem(prefix + id);
    storage?.removeItem(earlierPrefix + id);
    this.flush();
  }

  /**
   * Makes a program of the draft of version 1, whose key stays as it is. That happens once for each text that the key
   * has had, since an old tab may still write it. Throws if the draft cannot be read.
   */
  migrate(): void {
    const draft = storage?.getItem(draftKey);
    if (draft == null) return;
    const id = `draft-${checksum(draft)}`;
    if (storage?.getItem(migratedKey) === id) return;
    if (!this.read(id))
      this.put(id, { ...programOf(decodeWork(draft), this.freeName("My draft")), edited: Date.now() });
    if (!this.unstored.has(id)) store(migratedKey, id);
  }

  private keepVersion(id: string, version: StoredProgram): void {
    const others = this.earlier(id).filter((each) => encodeWork(each) !== encodeWork(version));
    if (version.source !== "") storeEarlier(id, withVersion(others, version));
    this.versioned.set(id, Date.now());
  }

  private flush(): void {
    for (const [id, program] of this.unstored) {
      const home = this.changedElsewhere(id) ? newId() : id;
      if (!storeBeforeVersions(prefix + home, JSON.stringify(program))) continue;
      this.seen.set(home, program.edited);
      this.unstored.delete(id);
    }
  }

  private read(id: string): StoredProgram | undefined {
    try {
      return decodeProgram(storage?.getItem(prefix + id) ?? "");
    } catch {
      return undefined;
    }
  }
}

function keysWith(start: string): string[] {
  return Object.keys(storage ?? {}).filter((key) => key.startsWith(start));
}

/** As many of the newest as there is room for. */
function storeEarlier(id: string, versions: StoredProgram[]): void {
  let count = versions.length;
  while (count > 0 && !store(earlierPrefix + id, JSON.stringify(versions.slice(0, count)))) --count;
}

/** Takes the room of earlier versions if it must, the largest first. If even that is too little, they all stay. */
function storeBeforeVersions(key: string, text: string): boolean {
  if (store(key, text)) return true;
  const items = keysWith(earlierPrefix).map((key) => ({ key, text: storage?.getItem(key) ?? "" }));
  for (const item of items.sort((a, b) => b.text.length - a.text.length)) {
    storage?.removeItem(item.key);
    if (store(key, text)) return true;
  }
  for (const item of items) store(item.key, item.text);
  return false;
}

// Not crypto.randomUUID(), which a page served over plain HTTP lacks.
function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join("");
}

/** The length, and FNV-1a of the code units. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; ++at) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${text.length}-${(hash >>> 0).toString(36)}`;
}
