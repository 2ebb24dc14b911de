// The visitor's programs, in the browser's storage. Each has a key to itself, so tabs that work on different programs
// never meet. What the browser refuses to store stays in this tab's memory, and is offered again at every change.

import { storage, store } from "../storage";
import { decodeProgram, decodeWork, programOf, type Program, type StoredProgram } from "./formats";

const prefix = "bitloom.program.v2.";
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
    const keys = Object.keys(storage ?? {}).filter((key) => key.startsWith(prefix));
    const ids = new Set([...keys.map((key) => key.slice(prefix.length)), ...this.unstored.keys()]);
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
    return program;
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
    return id;
  }

  changedElsewhere(id: string): boolean {
    const edited = this.read(id)?.edited;
    return edited !== undefined && edited !== this.seen.get(id);
  }

  /** Only an edit moves the program up the list. */
  update(id: string, program: Program, isEdit: boolean): void {
    const before = this.unstored.get(id)?.edited ?? this.seen.get(id) ?? 0;
    this.put(id, { ...program, edited: isEdit ? Math.max(Date.now(), before + 1) : before });
  }

  put(id: string, program: StoredProgram): void {
    this.unstored.set(id, program);
    this.flush();
  }

  remove(id: string): void {
    this.unstored.delete(id);
    storage?.removeItem(prefix + id);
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

  private flush(): void {
    for (const [id, program] of this.unstored) {
      const home = this.changedElsewhere(id) ? newId() : id;
      if (!store(prefix + home, JSON.stringify(program))) continue;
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
