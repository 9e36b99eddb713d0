// A text area over a painted copy of its text. The browser keeps the caret and the selection; the copy has the
// line numbers, the colours and the marks. Undo is the draft's, since the browser has one for all texts.

import { make, reveal } from "./dom.js";
import { common, difference } from "./history.js";

/** @import { Draft } from "./draft.js" */
/** @import { Edit, Span } from "./types.js" */
/** @typedef {{span: Span, kind: string}} Mark */

const TOKENS = new RegExp(
  [
    /(?<comment>(?:#|\/\/).*)/,
    /(?<item>^\s*(?:calculus|def|derive|run|exercise|change)(?=\s|$))/,
    /(?<rule>(?<![\p{L}\p{N}_'])by\s+[^\s{}#]+)/u,
    /(?<location>[@ℓ][\p{L}\p{N}_']+)/u,
    /(?<arrow>==>|-->|~>|\|-|[⇓↷⟶⊢])/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "gu",
);

/** Beyond this, a line has too many tokens to paint on every key. */
const COLOURED_LENGTH = 2000;

/** The browser's own undo, as its menus ask for it. @type {Record<string, "undo" | "redo" | undefined>} */
const TRAVELS = { historyUndo: "undo", historyRedo: "redo" };
const KEYS = ["insertText", "insertCompositionText", "deleteContentBackward", "deleteContentForward"];

export class Editor {
  /** @type {Record<string, Mark[]>} */
  #layers = {};
  /** What each painted line shows. @type {string[]} */
  #painted = [];
  #last = "";

  /**
   * @param {HTMLElement} pane
   * @param {Draft} draft
   * @param {(offset: number) => void} moved
   */
  constructor(pane, draft, moved) {
    this.pane = pane;
    this.draft = draft;
    this.copy = make("div", { class: "copy", "aria-hidden": "true" });
    const plain = { spellcheck: "false", autocapitalize: "off", autocomplete: "off", autocorrect: "off" };
    this.area = make("textarea", { id: "text", "aria-label": "Your text", ...plain });
    pane.append(make("div", "sheet", this.copy, this.area));
    this.area.addEventListener("beforeinput", (event) => {
      const direction = TRAVELS[event.inputType];
      if (!direction) return;
      event.preventDefault();
      this.draft.travel(direction);
    });
    this.area.addEventListener("input", (event) => {
      const kind = event instanceof InputEvent ? event.inputType : "";
      // An undo that could not be prevented may have brought in a piece of another text.
      if (TRAVELS[kind]) this.area.value = this.#last;
      else this.draft.type(this.text, KEYS.includes(kind));
    });
    for (const type of ["click", "keyup"]) this.area.addEventListener(type, () => moved(this.caret));
    this.area.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      const line = this.text.slice(0, this.caret).split("\n").at(-1) ?? "";
      const indent = line.slice(0, line.length - line.trimStart().length) + (line.endsWith("{") ? "  " : "");
      this.apply({ span: [this.caret, this.area.selectionEnd], text: `\n${indent}` });
    });
  }

  get text() {
    return this.area.value;
  }

  get caret() {
    return this.area.selectionStart;
  }

  /** @param {Draft} draft */
  open(draft) {
    this.draft = draft;
    this.area.value = this.#last = draft.shown;
    this.area.setSelectionRange(0, 0);
    this.#layers = {};
    this.#paint();
    this.pane.scrollTo(0, 0);
  }

  /**
   * Shows the draft as it is now.
   * @returns {boolean} whether that is another text than before
   */
  refresh() {
    const { shown } = this.draft;
    if (shown === this.#last) return false;
    const { at, cut, put } = difference(this.text, shown);
    const isTyped = shown === this.text;
    if (!isTyped) this.area.setRangeText(put, at, at + cut, "end");
    this.#moveMarks();
    this.#paint();
    if (!isTyped) this.goTo(this.caret);
    return true;
  }

  /** Makes an edit, and leaves the caret after it. @param {Edit} edit */
  apply(edit) {
    this.draft.apply(edit);
    this.goTo(edit.span[0] + edit.text.length);
  }

  /** Puts the caret at an offset, and scrolls to its line. @param {number} offset */
  goTo(offset) {
    this.area.setSelectionRange(offset, offset);
    reveal(this.pane, this.copy.children[this.lineOf(offset) - 1]);
  }

  /** @param {number} offset */
  lineOf(offset) {
    return this.text.slice(0, offset).split("\n").length;
  }

  /**
   * @param {string} layer
   * @param {Mark[]} marks
   */
  mark(layer, marks) {
    this.#layers[layer] = marks;
    this.#paint();
  }

  /** Until the next answer comes, the marks stay on the words that they were on. */
  #moveMarks() {
    const [before, after] = [this.#last, this.text];
    const [head, tail] = common(before, after);
    /** @param {number} offset */
    const move = (offset) =>
      offset <= head ? offset : Math.max(offset, before.length - tail) + after.length - before.length;
    for (const mark of Object.values(this.#layers).flat())
      mark.span = [move(mark.span[0]), move(mark.span[1])];
    this.#last = after;
  }

  #paint() {
    const waiting = Object.values(this.#layers)
      .flat()
      .sort((one, other) => other.span[0] - one.span[0]);
    /** @type {Mark[]} */
    let open = [];
    let start = 0;
    const lines = this.text.split("\n").map((text) => {
      const end = start + text.length;
      while ((waiting.at(-1)?.span[0] ?? Infinity) <= end) open.push(...waiting.splice(-1));
      const marks = open.map(({ span, kind }) => {
        const from = span[0] < start ? text.length - text.trimStart().length : span[0] - start;
        return { kind, span: /** @type {Span} */ ([from, Math.min(span[1], end) - start]) };
      });
      open = open.filter((mark) => mark.span[1] > end + 1);
      start = end + 1;
      return { text, marks };
    });
    const keys = lines.map(({ text, marks }) => `${text}\n${marks.map((mark) => [mark.kind, mark.span])}`);
    const [head, tail] = common(this.#painted, keys);
    const [stale, fresh] = [new Range(), new DocumentFragment()];
    stale.setStart(this.copy, head);
    stale.setEnd(this.copy, this.#painted.length - tail);
    stale.deleteContents();
    for (const { text, marks } of lines.slice(head, lines.length - tail))
      fresh.append(paintLine(text, marks));
    stale.insertNode(fresh);
    this.#painted = keys;
  }
}

/**
 * @param {string} text
 * @param {Mark[]} marks
 */
function paintLine(text, marks) {
  const tokens = [...text.slice(0, COLOURED_LENGTH).matchAll(TOKENS)].map((match) => ({
    span: [match.index, match.index + match[0].length],
    kind: `token-${Object.entries(match.groups ?? {}).find(([, found]) => found)?.[0]}`,
  }));
  const all = [...tokens, ...marks.map(({ span, kind }) => ({ span, kind: `mark-${kind}` }))];
  const cuts = [...new Set([0, text.length, ...all.flatMap((mark) => mark.span)])].sort((a, b) => a - b);
  const line = make("div", ["line", ...new Set(marks.map((mark) => `has-${mark.kind}`))].join(" "));
  cuts.slice(1).forEach((end, index) => {
    const kinds = all.filter(({ span }) => span[0] < end && end <= span[1]).map((mark) => mark.kind);
    const piece = text.slice(cuts[index], end);
    line.append(kinds.length ? make("span", kinds.join(" "), piece) : piece);
  });
  return line;
}
