// Every version that one text has had. They form a tree, so an edit after Undo loses nothing.

/**
 * @typedef {object} Version a change to its parent's text
 * @property {number} parent -1 for the first
 * @property {number} at
 * @property {number} cut how much it removes there
 * @property {string} put
 * @property {number} time
 * @property {string} [aside] why it is listed for the student to go back to
 */

/**
 * How much two sequences share at their start, and then at their end.
 * @param {ArrayLike<string>} one
 * @param {ArrayLike<string>} other
 */
export function common(one, other) {
  const most = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < most && one[head] === other[head]) head++;
  while (head + tail < most && one[one.length - 1 - tail] === other[other.length - 1 - tail]) tail++;
  return [head, tail];
}

/**
 * @param {string} before
 * @param {string} after
 */
export function difference(before, after) {
  const [head, tail] = common(before, after);
  return { at: head, cut: before.length - head - tail, put: after.slice(head, after.length - tail) };
}

/** @type {(version: any, index: number) => boolean} */
const isVersion = (version, index) =>
  [version?.parent, version?.at, version?.cut, version?.time].every(Number.isInteger) &&
  typeof version.put === "string" &&
  version.parent < index &&
  version.parent >= (index ? 0 : -1);

export class History {
  /** @type {Version[]} */
  #versions;
  #current = 0;
  /** Where Redo leads in the end. */
  #newest = 0;
  /** The text before the keys that the current version is made of, while more may join them. @type {string | undefined} */
  #beforeKeys;

  /** @param {string} text */
  constructor(text) {
    this.text = text;
    this.#versions = [{ parent: -1, ...difference("", text), time: Date.now() }];
  }

  /** The inverse of `JSON.stringify`, or `undefined` for anything else. @param {string | null} json */
  static parse(json) {
    try {
      const { versions, current, newest } = JSON.parse(json ?? "");
      if (!versions.every(isVersion) || !isVersion(versions[newest], newest)) return undefined;
      const history = new History("");
      history.#versions = versions;
      history.#newest = newest;
      history.#goTo(current);
      return history.#path(newest).includes(current) ? history : undefined;
    } catch {
      return undefined;
    }
  }

  toJSON() {
    return { versions: this.#versions, current: this.#current, newest: this.#newest };
  }

  get canUndo() {
    return this.#current > 0;
  }

  get canRedo() {
    return this.#current !== this.#newest;
  }

  /** The versions that are set aside, each with its number. */
  get asides() {
    return this.#versions.flatMap((version, index) => (version.aside ? [{ ...version, index }] : []));
  }

  /** The versions from the first to this one. @param {number} index */
  #path(index) {
    const path = [];
    for (let at = index; at >= 0; at = this.#versions[at].parent) path.push(at);
    return path.reverse();
  }

  /** @param {number} index */
  textOf(index) {
    const changes = this.#path(index).map((at) => this.#versions[at]);
    return changes.reduce((text, { at, cut, put }) => text.slice(0, at) + put + text.slice(at + cut), "");
  }

  /** @param {number} index */
  #goTo(index) {
    this.text = this.textOf(index);
    this.#current = index;
    this.#beforeKeys = undefined;
  }

  /** @param {"undo" | "redo"} direction */
  travel(direction) {
    const path = this.#path(this.#newest);
    this.#goTo(path[path.indexOf(this.#current) + (direction === "undo" ? -1 : 1)] ?? this.#current);
  }

  /**
   * @param {string} text
   * @param {boolean} isKey whether a key did it; a row of keys that only add, or only delete, is undone as one
   */
  record(text, isKey = false) {
    if (text === this.text) return;
    const last = this.#versions[this.#current];
    const joined = isKey && this.#beforeKeys !== undefined && difference(this.#beforeKeys, text);
    const adds = joined && last.put && joined.cut === last.cut && joined.put.startsWith(last.put);
    const deletes = joined && !last.put && !joined.put && joined.cut > last.cut;
    if (adds || deletes) {
      Object.assign(last, joined, { time: Date.now() });
    } else {
      if (this.canRedo) this.#versions[this.#newest].aside ??= "undone";
      this.#current = this.#newest = this.#branch(text);
      this.#beforeKeys = isKey ? this.text : undefined;
    }
    this.text = text;
  }

  /** @param {string} text */
  #branch(text) {
    return (
      this.#versions.push({ parent: this.#current, ...difference(this.text, text), time: Date.now() }) - 1
    );
  }

  /** Lists the current version. @param {string} reason */
  setAside(reason) {
    this.#versions[this.#current].aside ??= reason;
    this.#beforeKeys = undefined;
  }

  /** The texts that matter most: this one, the one that Redo leads to, and those that are set aside. */
  get #landmarks() {
    const indices = [...this.asides.map(({ index }) => index), this.#newest, this.#current];
    return new Set(indices.map((index) => this.textOf(index)));
  }

  /**
   * Sets aside what only `other` has.
   * @param {History} other
   * @param {string} reason
   */
  absorb(other, reason) {
    const known = this.#landmarks.add(this.textOf(0));
    for (const text of other.#landmarks)
      if (!known.has(text)) this.#versions[this.#branch(text)].aside = reason;
    this.#beforeKeys = undefined;
  }
}
