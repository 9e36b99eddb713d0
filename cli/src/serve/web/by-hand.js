// IL's tracing machine, with the student choosing each rule.

import { button, count, fill, make } from "./dom.js";
import { explanation, panel, prose, sentence, table } from "./parts.js";
import { showMachine } from "./player.js";
import { Line } from "./server.js";
import { download } from "./shelf.js";

/** @import { Stepping } from "./types.js" */

export class ByHand {
  element = make("div", "by-hand");
  #line = new Line();
  /** @type {Stepping | undefined} */
  #shown;

  /**
   * @param {object} question the text, the item and the round
   * @param {string[]} rules the steps so far
   * @param {() => void} leave
   */
  constructor(question, rules, leave) {
    this.question = question;
    this.rules = rules;
    this.leave = leave;
    this.#take(rules);
  }

  /** Goes back, or takes the step that there is no doubt about. @param {number} direction */
  step(direction) {
    const { suggested, enabled = [] } = this.#shown ?? {};
    const next = suggested ?? (enabled.length === 1 ? enabled[0].rule : null);
    if (direction < 0) this.#take(this.rules.slice(0, -1));
    else if (next) this.#take([...this.rules, next]);
  }

  /** @param {string[]} rules */
  async #take(rules) {
    const answer = await this.#line.ask({ ...this.question, ask: "step", rules });
    if (!answer) return;
    const leave = button({ id: "leave", "data-key": "leave" }, this.leave, "Back to the algorithm");
    if (answer.error)
      return fill(this.element, make("div", "bar", leave), make("p", "note", explanation(answer.error)));
    /** @type {Stepping} */
    const { machine, store, steps, enabled, suggested, result, stuck, derivation } = (this.#shown = answer);
    this.rules = rules;
    /** @type {(choice: Stepping["enabled"][number], index: number) => HTMLElement} */
    const choice = ({ rule, purpose }, index) =>
      button(
        { class: "card choice", "data-rule": rule, "data-key": `choice ${index}` },
        () => this.#take([...rules, rule]),
        make(
          "span",
          {},
          make("b", {}, rule),
          rule === suggested && make("span", "quiet", " the algorithm's choice"),
        ),
        make("span", {}, ...prose(purpose)),
      );
    const back = button({ id: "take-back", "data-key": "back" }, () => this.step(-1), "◂ Take back");
    const save = button({ id: "save" }, () => download("by-hand", derivation), "Download as a derivation");
    back.disabled = save.disabled = !rules.length;
    const last = steps.at(-1);
    const beside = make("div", "column", panel("Store", "store", table(store)), panel("Machine", "machine"));
    const stage = make("div", "stage", make("div", "row", panel("Zipper", "zipper"), beside));
    fill(
      this.element,
      make(
        "div",
        "bar",
        back,
        make("span", { id: "taken", class: "grow" }, count(rules.length, "step")),
        save,
        leave,
      ),
      make("p", "caption", ...(last ? sentence(last) : ["Choose one of the enabled rules."])),
      make("div", "cards choices", ...enabled.map(choice)),
      result !== null && make("p", "note", "The run is complete, with result ", make("code", {}, result)),
      stuck !== null && make("p", "note", "Stuck: ", ...prose(stuck)),
      stage,
    );
    showMachine(stage, machine);
    const first = this.element.querySelector(".choice") ?? back;
    if (document.activeElement === document.body && first instanceof HTMLElement)
      first.focus({ preventScroll: true });
  }
}
