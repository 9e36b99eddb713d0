// The controls that lead back to a text's earlier versions.

import { byId, fill, make } from "./dom.js";

/** @import { Draft } from "./draft.js" */

const QUOTED_LENGTH = 30;

/** @param {Draft} draft */
export function showHistory(draft) {
  const { asides, canUndo, canRedo } = draft.history;
  byId("undo").toggleAttribute("disabled", !canUndo);
  byId("redo").toggleAttribute("disabled", !canRedo);
  byId("reset").toggleAttribute("disabled", !draft.isEdited);
  const options = asides.reverse().map(({ index, time, aside, put }) => {
    const when = new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
    const lastEdit = put.trim().slice(0, QUOTED_LENGTH);
    return make("option", { value: `${index}` }, `${when}, ${aside}`, lastEdit && `: ${lastEdit}`);
  });
  const list = /** @type {HTMLSelectElement} */ (byId("versions"));
  fill(list, make("option", { value: "" }, "Earlier versions"), ...options);
  list.hidden = !options.length;
  list.onchange = () => {
    if (list.value) draft.restore(Number(list.value));
    list.value = "";
  };
}

/**
 * What a key does together with Ctrl or ⌘.
 * @param {KeyboardEvent} event
 * @returns {"undo" | "redo" | undefined}
 */
export function travelOf({ key, code, shiftKey, altKey, ctrlKey }) {
  // AltGr comes as Ctrl and Alt, and types a letter.
  if (altKey) return undefined;
  // A keyboard for another script has the shortcut on the same key.
  const letter = (/^\p{ASCII}+$/u.test(key) ? key : code.replace("Key", "")).toLowerCase();
  if (letter === "z") return shiftKey ? "redo" : "undo";
  return letter === "y" && ctrlKey ? "redo" : undefined;
}
