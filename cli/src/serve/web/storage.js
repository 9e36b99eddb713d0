// What the browser keeps of each text. It may refuse to read or to write at any time.

/** `text` is there only while it differs from the original. @typedef {"text" | "history"} Part */

/** @type {(part: Part, id: string) => string} */
const keyOf = (part, id) => `adjudge:${part}:${id}`;

/**
 * @template T
 * @param {() => T} action
 */
export function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** @type {(part: Part, id: string) => string | null} */
export const read = (part, id) => attempt(() => localStorage.getItem(keyOf(part, id))) ?? null;

/**
 * @param {Part} part
 * @param {string} id
 * @param {string | null} value `null` removes it
 * @returns {boolean} whether the browser has agreed
 */
export function write(part, id, value) {
  const done = attempt(() => {
    if (value === null) localStorage.removeItem(keyOf(part, id));
    else localStorage.setItem(keyOf(part, id), value);
    return true;
  });
  return done ?? false;
}

/** The texts that have this part stored. @param {Part} part */
export function storedIds(part) {
  const prefix = keyOf(part, "");
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
}
