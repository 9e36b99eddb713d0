// A `derive` item: its inference tree, and under that the selected step, with its reports and offers.

import { button, count, fill, make, reveal } from "./dom.js";
import { explanation, figure, prose, ruleCard, sign } from "./parts.js";
import { Tree } from "./tree.js";

/** @import { Editor } from "./editor.js" */
/** @import { Derivation, Form, Grade, Offer, Sheet, Step } from "./types.js" */

export class DerivationView {
  /** Whether the text is still the one that the offsets count. */
  isCurrent = true;
  /** @type {Derivation | undefined} */
  #derivation;
  /** Where an offer has just been taken, so that the next hole is selected. @type {number | undefined} */
  #filledAt;
  #tree = new Tree((index) => this.#visit(index));
  #summary = make("span", "grow");
  #inspector = make("div", "inspector");
  #abbreviations = make("div");
  #zoom = make("input", {
    type: "range",
    min: "40",
    max: "130",
    step: "10",
    value: "100",
    "aria-label": "Zoom",
  });

  /**
   * @param {Editor} editor
   * @param {() => Sheet | undefined} sheet
   */
  constructor(editor, sheet) {
    this.editor = editor;
    this.sheet = sheet;
    this.#zoom.addEventListener("input", () => this.#tree.zoom(this.#zoom.valueAsNumber / 100));
    const bar = make("div", "bar", this.#summary, make("label", "quiet", "Zoom", this.#zoom));
    const where = make("details", "where", make("summary", {}, "Abbreviations"), this.#abbreviations);
    this.element = make("div", "derivation", bar, this.#tree.element, where, this.#inspector);
  }

  /**
   * @param {Derivation} derivation
   * @param {string} state that of its tab
   * @param {Grade} [grade]
   */
  show(derivation, state, grade) {
    const { steps, verdict, tally, omitted, abbreviations } = derivation;
    const [isFirst, filledAt] = [!this.#derivation, this.#filledAt];
    [this.#derivation, this.#filledAt] = [derivation, undefined];
    fill(
      this.#summary,
      state === "error" ? "Last read as " : sign(state),
      make("b", {}, verdict),
      ` (${tally})`,
      grade && make("span", "grade", `; marked ${grade.status}`, progress(grade)),
      omitted > 0 && `; ${count(omitted, "step")} not shown`,
    );
    const definition = (/** @type {{name: string, text: string}} */ { name, text }) =>
      make("code", {}, make("b", {}, name), ` = ${text}`);
    fill(this.#abbreviations, ...abbreviations.slice(0, 500).map(definition));
    this.#abbreviations.parentElement?.toggleAttribute("hidden", !abbreviations.length);
    const troubled = (/** @type {number} */ from) =>
      steps.findIndex((step) => step.messages.length && step.span[1] >= from);
    const candidates = [
      filledAt === undefined ? -1 : troubled(filledAt),
      isFirst || filledAt !== undefined ? troubled(0) : -1,
      filledAt !== undefined && steps.at(-1)?.link ? steps.length - 1 : -1,
      document.activeElement === this.editor.area
        ? steps.findLastIndex((step) => step.span[0] <= this.editor.caret)
        : -1,
      isFirst && derivation.next.length ? steps.length - 1 : -1,
      Math.min(this.#tree.selected, steps.length - 1),
    ];
    const hadFocus = this.#inspector.contains(document.activeElement);
    this.#tree.load(steps);
    this.select(candidates.find((index) => index >= 0) ?? 0);
    if (isFirst) this.#fit();
    const next = this.#inspector.querySelector("button");
    if (hadFocus) (next ?? this.#tree.current)?.focus({ preventScroll: true });
  }

  /** @param {number} index */
  select(index) {
    const [derivation, step] = [this.#derivation, this.#derivation?.steps[index]];
    if (!derivation || !step) return;
    const forms = this.sheet()?.judgments ?? [];
    const rules = forms.flatMap((form) => form.rules);
    /** @param {Offer} offer */
    const card = (offer) => {
      const rule = rules.find(({ name, purpose }) => name === offer.rule && purpose === offer.purpose);
      const face = rule ? figure(rule) : make("b", {}, offer.rule);
      return button(
        { class: "card offer", "data-rule": offer.rule },
        () => this.#take(offer),
        face,
        make("p", {}, ...prose(offer.purpose)),
      );
    };
    const offers =
      step.offers.length || !step.link
        ? step.offers
        : index === derivation.steps.length - 1
          ? derivation.next
          : [];
    const used = ruleOf(step, forms);
    const reports = step.messages
      .map((at) => derivation.messages[at])
      .filter((it) => !step.offers.length || it.kind !== "gap");
    fill(
      this.#inspector,
      offers.length > 0 && make("h2", {}, step.offers.length ? "Choose a rule for this hole" : "Add a step"),
      ...reports.map((message) =>
        make("div", {}, sign(message.kind), explanation({ ...message, labels: [] })),
      ),
      offers.length
        ? make("div", "cards", ...offers.map(card))
        : used && make("div", "cards", ruleCard(used)),
    );
    this.#tree.select(index);
    reveal(this.#tree.element, this.#tree.current);
    if (this.isCurrent) this.editor.mark("step", [{ span: [...step.span], kind: "step" }]);
  }

  /** Shrinks a wide tree, as far as it stays legible. */
  #fit() {
    const { clientWidth, scrollWidth } = this.#tree.element;
    this.#zoom.value = `${Math.max(80, 10 * Math.floor((10 * clientWidth) / scrollWidth))}`;
    this.#tree.zoom(this.#zoom.valueAsNumber / 100);
  }

  /** Selects a step, and shows it in the text. @param {number} index */
  #visit(index) {
    this.select(index);
    if (this.isCurrent && this.#derivation) this.editor.goTo(this.#derivation.steps[index].span[0]);
  }

  /** @param {Offer} offer */
  #take(offer) {
    if (!this.isCurrent) return;
    this.#filledAt = offer.span[0];
    this.editor.apply(offer);
    this.editor.goTo(offer.span[0]);
  }
}

/** @param {Grade} grade */
function progress({ status, right_steps: right, steps }) {
  return (
    (status === "invalid" || status === "incomplete") && `, with ${right} of ${count(steps, "step")} right`
  );
}

/**
 * A variant of a judgment lists only the rules that it changes, so the rest are those of the form before it.
 * @param {Step} step
 * @param {Form[]} forms
 */
function ruleOf(step, forms) {
  const candidates = forms.slice(0, forms.findIndex((form) => form.name === step.form) + 1);
  return candidates.flatMap((form) => form.rules).findLast((rule) => rule.name === step.rule);
}
