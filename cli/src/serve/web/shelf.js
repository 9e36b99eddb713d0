// The texts that can be opened. Each keeps its own edits in the browser, so opening one loses no other.

import { button, fill, make } from "./dom.js";

/** @import { Library, Text } from "./types.js" */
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

const PREFIX = "adjudge:text:";
const OPEN = "adjudge:open";

/**
 * A browser may refuse to store anything.
 * @template T
 * @param {() => T} action
 */
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** A file that has changed on disk is a new text, and the edits to the old one stay apart. @param {Text} file */
function fileId({ name, text }) {
  let hash = 0;
  for (let index = 0; index < text.length; index++)
    hash = (Math.imul(hash, 31) + text.charCodeAt(index)) >>> 0;
  return `file:${hash}:${name}`;
}

export class Shelf {
  /** The edited texts, by id. @type {Map<string, string>} */
  #edits = new Map();

  /**
   * @param {HTMLElement} pane
   * @param {Library} library
   * @param {() => void} opened
   */
  constructor(pane, { file, examples, sheets }, opened) {
    this.order = ["yours", "earlier files", "first steps", ...sheets.map((sheet) => sheet.calculus)];
    this.pane = pane;
    this.opened = opened;
    for (const [key, text] of attempt(() => Object.entries(localStorage)) ?? []) this.#learn(key, text);
    const given = file ? [{ ...file, id: fileId(file), group: "yours" }] : [];
    const earlier = [...this.#edits.keys()].filter((id) => id.startsWith("file:") && id !== given[0]?.id);
    /** @type {Entry[]} */
    this.entries = [
      ...given,
      { id: "own", group: "yours", name: "scratch", text: WELCOME },
      ...earlier.map((id) => ({ id, group: "earlier files", name: id.replace(/^file:\d+:/, ""), text: "" })),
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
    // Follow another tab's edits, or the next key here would overwrite them.
    window.addEventListener("storage", ({ key, newValue }) => {
      this.#learn(key ?? "", newValue);
      this.#draw();
      if (key === PREFIX + this.current.id) opened();
    });
    this.#draw();
  }

  /** @type {(key: string, text: string | null) => void} */
  #learn(key, text) {
    if (!key.startsWith(PREFIX)) return;
    if (text === null) this.#edits.delete(key.slice(PREFIX.length));
    else this.#edits.set(key.slice(PREFIX.length), text);
  }

  get text() {
    return this.#edits.get(this.current.id) ?? this.current.text;
  }

  get isEdited() {
    return this.#edits.has(this.current.id);
  }

  /**
   * @param {string} text
   * @returns {boolean} whether it will survive a reload
   */
  save(text) {
    const [key, wasEdited] = [PREFIX + this.current.id, this.isEdited];
    this.#learn(key, text === this.current.text ? null : text);
    if (wasEdited !== this.isEdited) this.#draw();
    return !!attempt(() => {
      if (this.isEdited) localStorage.setItem(key, text);
      else localStorage.removeItem(key);
      return true;
    });
  }

  /** @param {Entry} entry */
  #open(entry) {
    this.current = entry;
    attempt(() => [sessionStorage, localStorage].forEach((storage) => storage.setItem(OPEN, entry.id)));
    this.#draw();
    this.opened();
  }

  #draw() {
    /** @param {Entry} entry */
    const link = (entry) =>
      button(
        { "data-key": entry.id, "aria-current": `${entry === this.current}` },
        () => this.#open(entry),
        entry.name,
        this.#edits.has(entry.id) && make("span", { class: "edited", title: "edited" }, " ●"),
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
    fill(this.pane, ...[...order].filter((group) => groups.has(group)).map(section));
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
