// The texts that can be opened. Each has its own draft, so opening one loses no other.

import { button, fill, make } from "./dom.js";
import { Draft } from "./draft.js";
import { History } from "./history.js";
import { attempt, read, storedIds, write } from "./storage.js";

/** @import { Library, ServedFile } from "./types.js" */
/** @typedef {{id: string, group: string, name: string, text: string}} Entry */

const WELCOME = `# Your own text, checked as you type.
calculus sail

def start = {@a -> 1, @b -> 0}
def double =
  read @a as x in
  let y = x * 2 in write @b <- y

# \`by ?\` is a hole: choose a rule under the tree.
# \`_\` is whatever the rule makes it.
derive first:
  start, double ==> _, _, _ by ?

# Open this tab, and step with the arrow keys.
run doubling: start, double
  change {@a -> 5}
`;

const OPEN = "adjudge:open";
const FORGET = "Forget the earlier versions of every text? The texts stay as they are now.";

/** A file that has changed on disk is a new text, and the edits to the old one stay apart. @param {ServedFile} file */
function fileId({ name, cleaned }) {
  let hash = 0;
  for (let index = 0; index < cleaned.length; index++)
    hash = (Math.imul(hash, 31) + cleaned.charCodeAt(index)) >>> 0;
  return `file:${hash}:${name}`;
}

/** A file that was edited here, and is not served now. @param {string} id */
function earlierFile(id) {
  const text = History.parse(read("history", id))?.textOf(0) ?? "";
  return { id, group: "earlier files", name: id.replace(/^file:\d+:/, ""), text };
}

export class Shelf {
  /** The texts that this tab has opened, by id. @type {Map<string, Draft>} */
  #drafts = new Map();
  /** The signs that the list was last drawn with. */
  #drawn = "";

  /**
   * @param {HTMLElement} pane
   * @param {Library} library
   * @param {{opened: () => void, changed: () => void}} listener
   */
  constructor(pane, { file, examples, sheets }, listener) {
    this.order = ["yours", "earlier files", "first steps", ...sheets.map((sheet) => sheet.calculus)];
    this.pane = pane;
    this.listener = listener;
    const given = file ? [{ id: fileId(file), group: "yours", name: file.name, text: file.text }] : [];
    const stored = new Set([...storedIds("text"), ...storedIds("history")]);
    const earlier = [...stored].filter((id) => id.startsWith("file:") && id !== given[0]?.id);
    /** @type {Entry[]} */
    this.entries = [
      ...given,
      { id: "own", group: "yours", name: "scratch", text: WELCOME },
      ...earlier.map(earlierFile),
      ...examples.map(({ name, text }) => {
        const [, group = "first steps", rest] = /^(?:([^/]*)\/)?(.*)$/.exec(name) ?? [];
        return { id: `example:${name}`, group, name: rest, text };
      }),
    ];
    // A reload stays where it was; a new tab starts at the file, if the server was given one.
    const last = attempt(() => sessionStorage.getItem(OPEN) ?? (file ? null : localStorage.getItem(OPEN)));
    const isNewFile = file && attempt(() => sessionStorage.getItem(`${OPEN}:file`)) !== given[0].id;
    this.current = (!isNewFile && this.entries.find((entry) => entry.id === last)) || this.entries[0];
    if (file) attempt(() => sessionStorage.setItem(`${OPEN}:file`, given[0].id));
    window.addEventListener("storage", () => {
      for (const draft of this.#drafts.values()) draft.follow();
      this.#draw();
    });
    window.addEventListener("beforeunload", (event) => {
      if (this.unkept.length) event.preventDefault();
    });
    this.#draw();
  }

  /** That of the text that is open. */
  get draft() {
    const { id, text } = this.current;
    const draft = this.#drafts.get(id) ?? new Draft(id, text, (changed) => this.#changed(changed));
    this.#drafts.set(id, draft);
    return draft;
  }

  /** The texts of which closing this tab would lose something. */
  get unkept() {
    return this.entries.flatMap(({ id, name }) => {
      const part = this.#drafts.get(id)?.unkept;
      return part ? [{ id, name, part }] : [];
    });
  }

  /** @param {Draft} draft */
  #changed(draft) {
    this.#draw();
    if (draft.id === this.current.id) this.listener.changed();
  }

  /** Makes room in the browser's storage. */
  #forget() {
    if (!confirm(FORGET)) return;
    for (const id of storedIds("history")) write("history", id, null);
    for (const draft of this.#drafts.values()) draft.forget();
    this.listener.changed();
  }

  /** @param {Entry} entry */
  #open(entry) {
    this.current = entry;
    attempt(() => [sessionStorage, localStorage].forEach((storage) => storage.setItem(OPEN, entry.id)));
    this.#draw();
    this.listener.opened();
  }

  #draw() {
    const stored = new Set(storedIds("text"));
    const edited = this.entries.filter(({ id }) => this.#drafts.get(id)?.isEdited ?? stored.has(id));
    const signs = JSON.stringify([this.current.id, edited.map(({ id }) => id)]);
    if (signs === this.#drawn) return;
    this.#drawn = signs;
    /** @param {Entry} entry */
    const link = (entry) =>
      button(
        { "data-key": entry.id, "aria-current": `${entry === this.current}` },
        () => this.#open(entry),
        entry.name,
        edited.includes(entry) && make("span", { class: "edited", title: "edited" }, " ●"),
      );
    const groups = new Set(this.entries.map((entry) => entry.group));
    const order = new Set([...this.order, ...groups]);
    const section = (/** @type {string} */ group) =>
      make(
        "section",
        {},
        make("h2", {}, group),
        ...this.entries.filter((it) => it.group === group).map(link),
      );
    const forget = button(
      { id: "forget", "data-key": "forget" },
      () => this.#forget(),
      "Forget earlier versions…",
    );
    fill(this.pane, ...[...order].filter((group) => groups.has(group)).map(section), forget);
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: `${name.replace(/^.*[/\\]|\.adj$/g, "")}.adj` }).click();
  URL.revokeObjectURL(href);
}
