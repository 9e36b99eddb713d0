// The items of a text, as tabs: those that can be read, those that cannot, and the marks of the answers.

import { button, fill, make } from "./dom.js";
import { explanation, sign } from "./parts.js";

/** @import { Checked, Derivation, Grade, Ran, Story, Unread } from "./types.js" */

/**
 * @typedef {object} Tab
 * @property {string} key
 * @property {string} name
 * @property {string} state
 * @property {string} [remark] the state in words, where its sign is not enough
 * @property {Derivation | Story} [item] if it cannot be read, as it last could be
 * @property {Unread[]} errors
 */

/** @type {(item: Derivation | Story) => string} */
const keyOf = (item) => `${"steps" in item ? "derive" : "run"} ${item.name}`;

export class Items {
  /** The last answers that had any items. @type {Checked} */
  #checked = {};
  /** @type {Ran} */
  #ran = {};
  /** @type {Tab[]} */
  tabs = [];

  /** @param {{check?: Checked, run?: Ran}} answers */
  learn({ check, run }) {
    if (check?.derivations) this.#checked = check;
    if (run?.stories) this.#ran = run;
    const { derivations = [], errors = [] } = this.#checked;
    /** @param {Tab} tab */
    const start = ({ item, errors }) =>
      (errors.length ? errors[0].span?.[0] : item && "steps" in item && item.steps[0]?.span[0]) || 0;
    /** @param {Tab} tab */
    const lastPlace = ({ key }) => {
      const place = this.tabs.findIndex((tab) => tab.key === key);
      return place < 0 ? this.tabs.length : place;
    };
    const derived = this.#withUnread(
      derivations.map((item) => ({
        key: keyOf(item),
        name: item.name,
        item,
        errors: [],
        ...this.#state(item),
      })),
      errors.filter((error) => error.keyword === "derive"),
    );
    const runs = this.#withUnread(
      (this.#ran.stories ?? []).map((item) => ({
        key: keyOf(item),
        name: item.name,
        item,
        errors: [],
        state: "run",
      })),
      (this.#ran.errors ?? []).filter((error) => error.keyword === "run"),
    );
    // A run that cannot be read stays where it was.
    if (runs.some((tab) => tab.errors.length)) runs.sort((one, other) => lastPlace(one) - lastPlace(other));
    const others = errors.filter(({ keyword }) => keyword && keyword !== "derive" && keyword !== "run");
    this.tabs = [
      ...derived.sort((one, other) => start(one) - start(other)),
      ...runs,
      ...this.#withUnread([], others),
    ];
  }

  /** A tick means the mark, where there is an exercise. @param {Derivation} derivation */
  #state({ name, verdict }) {
    const { grades = [], errors = [] } = this.#checked;
    const status = grades.find((grade) => grade.exercise === name)?.status;
    if (status) return status === "right" ? { state: "valid" } : { state: status, remark: status };
    const lacksGoal = errors.some((error) => error.keyword === "exercise" && error.item === name);
    return lacksGoal && verdict === "valid" ? { state: "pending", remark: "no mark" } : { state: verdict };
  }

  /**
   * @param {Tab[]} readable
   * @param {Unread[]} errors
   */
  #withUnread(readable, errors) {
    const tabs = new Map(readable.map((tab) => [tab.key, tab]));
    for (const error of errors) {
      const head = `${error.keyword} ${error.item}`;
      // The second of two items with one name.
      const key = tabs.get(head)?.errors.length === 0 ? `${head} again` : head;
      const name = error.keyword === "derive" || error.keyword === "run" ? `${error.item}` : head;
      const item = this.tabs.find((tab) => tab.key === key)?.item;
      const errors = [...(tabs.get(key)?.errors ?? []), error];
      tabs.set(key, { key, name, state: "error", remark: "cannot be read", item, errors });
    }
    return [...tabs.values()];
  }

  get grades() {
    return this.#checked.grades ?? [];
  }
}

/**
 * @param {Tab} tab
 * @param {boolean} isCurrent
 * @param {() => void} choose
 */
export const tabButton = ({ key, name, state, remark }, isCurrent, choose) =>
  button(
    { "data-key": key, "aria-current": `${isCurrent}` },
    choose,
    sign(state),
    name,
    remark && make("span", "remark", ` ${remark}`),
  );

/**
 * Says why a tab's item cannot be read, if so.
 * @param {HTMLElement} pane
 * @param {Tab | undefined} tab
 */
export function showUnread(pane, tab) {
  pane.hidden = !tab?.errors.length;
  fill(
    pane,
    make("b", {}, "This item cannot be read.", tab?.item && " It is drawn as it last could be."),
    ...(tab?.errors ?? []).map((error) => explanation({ ...error, labels: [] })),
  );
}

/**
 * Shows the total, and the exercises that have no answer.
 * @param {HTMLElement} pane
 * @param {Grade[]} grades
 */
export function showMarks(pane, grades) {
  /** @param {Grade["status"]} status */
  const named = (status) => grades.filter((grade) => grade.status === status).map((grade) => grade.exercise);
  const unanswered = named("missing");
  pane.hidden = !grades.length;
  fill(
    pane,
    make("b", { id: "total" }, `${named("right").length} of ${grades.length} right`),
    unanswered.length > 0 && make("span", { id: "unanswered" }, `Unanswered: ${unanswered.join(", ")}`),
  );
}
