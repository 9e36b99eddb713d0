// One text with its history. Every change goes through here, and is stored at once.

import { History } from "./history.js";
import { asShown, editedTo } from "./line-ends.js";
import { read, write } from "./storage.js";

/** @import { Edit } from "./types.js" */

export class Draft {
  /** What the browser has refused to store, which only this tab has. @type {"text" | "history" | undefined} */
  unkept;
  /** What was stored when this tab last looked. @type {{text: string | null, history: string | null}} */
  #seen;

  /**
   * @param {string} id
   * @param {string} original
   * @param {(draft: Draft) => void} changed
   */
  constructor(id, original, changed) {
    this.id = id;
    this.original = original;
    this.changed = changed;
    this.#seen = this.#stored();
    this.history = this.#seenHistory();
  }

  /** With the file's own line ends. */
  get text() {
    return this.history.text;
  }

  /** As the editor has it, and as offsets count it. */
  get shown() {
    return asShown(this.text);
  }

  get isEdited() {
    return this.text !== this.original;
  }

  /**
   * @param {string} shown
   * @param {boolean} isKey
   */
  type(shown, isKey) {
    this.history.record(editedTo(this.text, shown), isKey);
    this.store();
  }

  /** @param {Edit} edit */
  apply({ span, text }) {
    this.type(this.shown.slice(0, span[0]) + asShown(text) + this.shown.slice(span[1]), false);
  }

  /** @param {"undo" | "redo"} direction */
  travel(direction) {
    if (!(direction === "undo" ? this.history.canUndo : this.history.canRedo)) return;
    this.history.travel(direction);
    this.store();
  }

  reset() {
    this.#replace(this.original, "before Reset");
  }

  /** @param {number} version */
  restore(version) {
    this.#replace(this.history.textOf(version), "replaced");
  }

  /** @type {(text: string, reason: string) => void} */
  #replace(text, reason) {
    if (text === this.text) return;
    if (this.isEdited) this.history.setAside(reason);
    this.history.record(text);
    this.store();
  }

  /** Keeps only the original and the text as it is. The stored history must be gone already. */
  forget() {
    const { text } = this;
    this.history = new History(this.original);
    this.history.record(text);
    this.#seen.history = null;
    if (this.unkept) this.#storeText(true);
    this.changed(this);
  }

  /** Takes over what another tab has stored, unless this one has something that is stored nowhere. */
  follow() {
    if (this.unkept || !this.#isBehind()) return;
    const stored = this.#stored();
    if (stored.text === null && stored.history === null && this.isEdited) return this.store();
    this.#seen = stored;
    this.history = this.#seenHistory();
    this.changed(this);
  }

  store() {
    if (this.#isBehind()) {
      this.#seen = this.#stored();
      this.history.absorb(this.#seenHistory(), "from another tab");
    }
    // Where there is room for only one of them, the text matters more than its history.
    if (this.isEdited) write("text", this.id, this.text);
    this.#storeText(write("history", this.id, JSON.stringify(this.history)));
    this.changed(this);
  }

  /** @param {boolean} hasHistory whether the stored history is up to date */
  #storeText(hasHistory) {
    // After Reset, the stored text may be the last copy of the edits.
    const hasText = this.isEdited
      ? write("text", this.id, this.text)
      : hasHistory && write("text", this.id, null);
    this.unkept = !hasText && this.isEdited ? "text" : hasHistory ? undefined : "history";
    this.#seen = this.#stored();
  }

  #stored() {
    return { text: read("text", this.id), history: read("history", this.id) };
  }

  #isBehind() {
    const { text, history } = this.#stored();
    return text !== this.#seen.text || history !== this.#seen.history;
  }

  /** The stored text has the last word, since it may have been written without its history. */
  #seenHistory() {
    const history = History.parse(this.#seen.history) ?? new History(this.original);
    const text = this.#seen.text ?? this.original;
    if (text !== history.text && history.text !== this.original) history.setAside("replaced");
    history.record(text);
    return history;
  }
}
