// A `run` item: its rounds, the controls that step through them, and the form that changes an input.

import { ByHand } from "./by-hand.js";
import { button, fill, make } from "./dom.js";
import { prose, sentence } from "./parts.js";
import { Player } from "./player.js";
import { Line } from "./server.js";

/** @import { Editor } from "./editor.js" */
/** @import { Round, Story, Variant } from "./types.js" */

/** The switches of `adjudge run` that each calculus has. @type {Record<string, [keyof Variant, string][]>} */
const SWITCHES = {
  il: [
    ["dps", "--dps"],
    ["live", "--live"],
  ],
  ifl: [["cutoff", "cutoff"]],
};

export class RunView {
  element = make("div", "run");
  /** Propagation is the point, so that is where a run opens. */
  #round = 1;
  /** @type {Player | undefined} */
  #player;
  /** @type {ByHand | undefined} */
  #byHand;
  #line = new Line();
  /** What the form holds, so that an answer does not wipe it. @type {{cell: string, contents: string} | undefined} */
  #typed;
  #caption = make("p", { class: "caption", "aria-live": "polite" });
  #counter = make("span", { id: "frame", class: "quiet" });
  #slider = make("input", {
    type: "range",
    min: "0",
    class: "grow",
    "aria-label": "Step",
    "data-key": "slider",
  });

  /**
   * @param {Story} story
   * @param {Editor} editor
   * @param {Variant} variant
   * @param {() => void} rerun
   */
  constructor(story, editor, variant, rerun) {
    this.story = story;
    this.editor = editor;
    this.variant = variant;
    this.rerun = rerun;
    this.#slider.addEventListener("input", () => this.#goTo(this.#slider.valueAsNumber));
  }

  /** @param {Story} story */
  show(story) {
    const before = JSON.stringify(this.#player?.round);
    this.story = story;
    this.#round = Math.max(0, Math.min(this.#round, story.rounds.length - 1));
    this.#open(this.#round, before === JSON.stringify(story.rounds[this.#round]) ? this.#player?.frame : 0);
  }

  /**
   * @param {string} key
   * @returns {boolean} whether it means anything here
   */
  press(key) {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const end = { Home: 0, End: Infinity }[key];
    if (direction) this.#step(direction);
    else if (end !== undefined && !this.#byHand) this.#goTo(end);
    else return false;
    return true;
  }

  /** Past the end of a round is the next one. @param {number} direction */
  #step(direction) {
    if (this.#byHand) return this.#byHand.step(direction);
    const frame = (this.#player?.frame ?? 0) + direction;
    if (this.#player?.round.frames[frame]) this.#goTo(frame);
    else if (this.story.rounds[this.#round + direction])
      this.#open(this.#round + direction, direction > 0 ? 0 : Infinity);
  }

  /** @param {number} frame */
  #goTo(frame) {
    const player = this.#player;
    if (!player?.round.frames.length) return;
    player.goTo(frame);
    const { frames } = player.round;
    this.#slider.max = `${frames.length - 1}`;
    this.#slider.value = `${player.frame}`;
    fill(this.#counter, `${player.frame} / ${frames.length - 1}`);
    fill(this.#caption, ...sentence(frames[player.frame]));
  }

  /** @type {(number: number, frame?: number, byHand?: ByHand) => void} */
  #open(number, frame = 0, byHand) {
    const { rounds, note, messages } = this.story;
    /** @type {Round | undefined} */
    const round = rounds[number];
    [this.#round, this.#player, this.#byHand] = [number, round && new Player(round), byHand];
    /** @type {(round: Round, index: number) => HTMLElement} */
    const tab = (_, index) =>
      button(
        { "data-key": `round ${index}`, "aria-current": `${index === number}` },
        () => this.#open(index),
        `${index}`,
      );
    const notes = [
      note,
      round?.note,
      ...messages.filter((it) => it.kind !== "warning").map((it) => it.title),
    ];
    const switches = (SWITCHES[this.story.calculus] ?? []).map(([name, words]) => this.#switch(name, words));
    const counts = round?.counts.filter(([, amount]) => amount).map(([what, amount]) => `${what}: ${amount}`);
    fill(
      this.element,
      make(
        "div",
        "bar",
        "Round",
        make("span", "group rounds", ...rounds.map(tab)),
        round && this.#form(round),
        switches.length > 0 && make("span", "switches", ...switches),
      ),
      ...notes.map((words) => words && make("p", "note", ...prose(words))),
      ...(byHand
        ? [byHand.element]
        : round
          ? [this.#controls(round), this.#caption, this.#player?.element]
          : []),
      round &&
        !byHand &&
        make(
          "p",
          "outcome",
          "Result ",
          make("code", {}, round.value),
          make("span", "quiet", counts?.join(" · ")),
        ),
    );
    this.#goTo(frame);
  }

  /** @type {(name: keyof Variant, words: string) => HTMLElement} */
  #switch(name, words) {
    const box = make("input", { type: "checkbox", "data-key": name });
    box.checked = this.variant[name];
    box.addEventListener("change", () => {
      this.variant[name] = box.checked;
      this.rerun();
    });
    return make("label", {}, box, words);
  }

  get #question() {
    return { text: this.editor.text, item: this.story.name, round: this.#round, ...this.variant };
  }

  /** @param {Round} round */
  #controls({ frames }) {
    /** @type {(id: string, title: string, face: string, action: () => void) => HTMLElement} */
    const control = (id, title, face, action) =>
      button({ id, title, "aria-label": title, "data-key": id }, action, face);
    const takeOver = () => {
      const frame = this.#player?.frame ?? 0;
      const rules = frames.slice(1, frame + 1).flatMap(({ rule }) => rule || []);
      this.#open(this.#round, frame, new ByHand(this.#question, rules, () => this.#open(this.#round, frame)));
    };
    const buttons = [
      control("first", "To the start (Home)", "|◂", () => this.#goTo(0)),
      control("back", "Step back (←)", "◂ Back", () => this.#step(-1)),
      control("forward", "Step forward (→)", "Step ▸", () => this.#step(1)),
      control("last", "To the end (End)", "▸|", () => this.#goTo(Infinity)),
    ];
    const byHand = frames[0]?.machine && button({ id: "by-hand" }, takeOver, "Choose the rules yourself");
    return make("div", "bar", make("span", "group", ...buttons), this.#slider, this.#counter, byHand);
  }

  /** The change goes into the text, which stays the only state. @param {Round} round */
  #form({ inputs }) {
    if (!inputs.length) return null;
    const cells = make(
      "select",
      { id: "cell", "aria-label": "Input cell" },
      ...inputs.map(({ cell }) => make("option", {}, cell)),
    );
    const contents = make("input", {
      id: "contents",
      "data-key": "contents",
      class: "grow",
      "aria-label": "Its contents",
      spellcheck: "false",
    });
    const complaint = make("span", { class: "complaint", role: "alert" });
    const typed = inputs.findIndex((input) => input.cell === this.#typed?.cell);
    const changed = inputs.findIndex((input) => input.changed);
    cells.selectedIndex = typed >= 0 ? typed : Math.max(0, changed);
    contents.value = this.#typed && typed >= 0 ? this.#typed.contents : inputs[cells.selectedIndex].text;
    cells.addEventListener("change", () => {
      this.#typed = undefined;
      contents.value = inputs[cells.selectedIndex].text;
    });
    contents.addEventListener("input", () => {
      this.#typed = { cell: inputs[cells.selectedIndex].cell, contents: contents.value };
    });
    /** @param {number | null} round `null` for a new one */
    const change = async (round) => {
      const question = {
        ...this.#question,
        ask: "edit",
        round,
        cell: inputs[cells.selectedIndex].cell,
        contents: contents.value,
      };
      const { draft } = this.editor;
      const answer = await this.#line.ask(question);
      if (!answer || question.text !== draft.shown) return;
      if (answer.error) return fill(complaint, ...prose(answer.error.title));
      // The student may have opened another text meanwhile.
      if (draft !== this.editor.draft) return draft.apply(answer);
      this.#round = round ?? Infinity;
      this.#typed = undefined;
      this.editor.apply(answer);
      this.#slider.focus({ preventScroll: true });
    };
    const propagate = make(
      "button",
      { id: "propagate", class: "primary", title: "Add a round with this change" },
      "Propagate",
    );
    const rewrite = { id: "rewrite", type: "button", title: "Change this round's input instead" };
    const here = button(rewrite, () => change(this.#round), `Set in round ${this.#round}`);
    const form = make("form", "grow", cells, "←", contents, propagate, here, complaint);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      change(null);
    });
    return form;
  }
}
