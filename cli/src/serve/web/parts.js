// What several views show: messages, rules, stores, machines and pictures.

import { make } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { Machine, Message, Rule, Sheet } from "./types.js" */

/** A sign for each state, so that none rests on colour. @type {Record<string, string>} */
const SIGNS = {
  valid: "✓",
  invalid: "✗",
  faulty: "✗",
  fault: "✗",
  error: "✗",
  "wrong goal": "≠",
  missing: "–",
  incomplete: "?",
  hole: "?",
  gap: "?",
  warning: "!",
  pending: "…",
  run: "▸",
};

/** @param {string} state */
export const sign = (state) =>
  make("span", { class: `sign ${state}`, role: "img", "aria-label": state }, SIGNS[state]);

/** Sets what stands between backticks as code. @param {string} text */
export const prose = (text) =>
  text.split("`").map((piece, index) => (index % 2 ? make("code", {}, piece) : piece));

/**
 * @param {Message} message
 * @param {string} [text] the text that its labels point into
 */
export function explanation({ title, labels, notes, help }, text) {
  /** @type {(lead: Child, words: string) => HTMLElement} */
  const line = (lead, words) => make("span", "detail", lead, " ", ...prose(words));
  const quote = (/** @type {string} */ words) =>
    make("code", "quote", words.length > 40 ? `${words.slice(0, 40)}…` : words);
  return make(
    "span",
    "explanation",
    make("span", {}, ...prose(title)),
    ...labels.map((label) => !!text && label.text && line(quote(text.slice(...label.span)), label.text)),
    ...notes.map((note) => line(make("b", {}, "note"), note)),
    ...help.map((advice) => line(make("b", {}, "help"), advice)),
  );
}

/** A frame's sentence, which starts with its rule. @param {{rule: string, caption: string}} step */
export function sentence({ rule, caption }) {
  return rule && caption.startsWith(rule)
    ? [make("b", "rule", rule), ...prose(caption.slice(rule.length))]
    : prose(caption);
}

/** @param {Rule} rule */
export function figure({ name, premises, conditions, conclusion }) {
  const above = [
    ...premises.map((premise) => make("span", {}, premise)),
    ...conditions.map((condition) => make("span", { class: "condition", title: "computed" }, condition)),
  ];
  return make(
    "span",
    "figure",
    make("span", "above", ...above),
    make("span", "below", conclusion),
    make("b", {}, name),
  );
}

/** @param {Rule} rule */
export const ruleCard = (rule) => make("div", "card", figure(rule), make("p", {}, ...prose(rule.purpose)));

/** @param {Sheet} sheet */
export function ruleSheet({ calculus, judgments }) {
  return [
    make(
      "p",
      "quiet",
      `The rules of ${calculus}. Side conditions are in italics: the checker computes them.`,
    ),
    ...judgments.flatMap(({ name, source, schema, rules }) => [
      make("h2", {}, `${name} (${source}) `, make("code", {}, schema)),
      make("div", "cards", ...rules.map(ruleCard)),
    ]),
  ];
}

/** @type {(title: string, kind: string, ...children: Child[]) => HTMLElement} */
export const panel = (title, kind, ...children) =>
  make(
    "section",
    `panel ${kind}`,
    make("h2", {}, title),
    make("div", { class: "body", tabindex: "0" }, ...children),
  );

/**
 * @param {Iterable<[string, string]>} entries
 * @param {string | null} [focus] the cell that is being looked at
 * @param {Map<string, string | null>} [replaced] what the cells that have just been written held before
 */
export function table(entries, focus, replaced) {
  const row = (/** @type {[string, string]} */ [cell, text]) => {
    const old = replaced?.get(cell);
    const kind = old !== undefined ? "written" : cell === focus ? "looked-at" : "";
    return make(
      "tr",
      kind,
      make("th", { scope: "row" }, cell),
      make("td", { title: text }, make("div", {}, old && make("del", {}, old), text)),
    );
  };
  const rows = [...entries].map(row);
  return rows.length ? make("table", {}, ...rows) : make("p", "quiet", "empty");
}

/** @param {Machine} machine */
export function registers({ command, environment, stack }) {
  return [
    make("h3", {}, "Command"),
    make("code", "command", command),
    make("h3", {}, "Environment"),
    table(environment),
    make("h3", {}, "Stack, top first"),
    table(stack.map((frame, index) => [`${index + 1}`, frame])),
  ];
}

/** The one place where a string becomes elements: a picture, whose text the server has escaped. */
const policy = Reflect.get(window, "trustedTypes")?.createPolicy("picture", { createHTML: String });

/** @param {string} svg */
export function picture(svg) {
  return new DOMParser().parseFromString(policy?.createHTML(svg) ?? svg, "image/svg+xml").documentElement;
}
