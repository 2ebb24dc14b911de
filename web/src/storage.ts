// The browser's storage, which may be forbidden or full.

/** A browser that forbids it throws as soon as it is asked for it, or has none. */
export const storage = ((): Storage | undefined => {
  try {
    return (localStorage as Storage | null) ?? undefined;
  } catch {
    return undefined;
  }
})();

/** Returns whether the text was stored. */
export function store(key: string, text: string): boolean {
  try {
    storage?.setItem(key, text);
    return storage !== undefined;
  } catch {
    return false;
  }
}

export function preference(name: string): string | undefined {
  return storage?.getItem(`bitloom.${name}`) ?? undefined;
}

/** One that cannot be stored is no loss worth a message. */
export function setPreference(name: string, value: string): void {
  store(`bitloom.${name}`, value);
}
