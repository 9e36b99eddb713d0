// A text area has only `\n`, whatever its file has. An edit there leaves the file's other line ends alone.

import { difference } from "./history.js";

const LINE_END = /\r\n?|\n/g;

/** The text as a text area has it. @param {string} text */
export const asShown = (text) => text.replace(/\r\n?/g, "\n");

/**
 * `text`, edited so that it is shown as `shown`. New lines end as its first does.
 * @param {string} text
 * @param {string} shown
 */
export function editedTo(text, shown) {
  if (!text.includes("\r")) return shown;
  const { at, cut, put } = difference(asShown(text), shown);
  const [ending = "\n"] = text.match(LINE_END) ?? [];
  /** @param {number} offset in what is shown */
  const inText = (offset) => {
    for (const pair of text.matchAll(/\r\n/g)) if (pair.index < offset) offset++;
    return offset;
  };
  const edited = text.slice(0, inText(at)) + put.replaceAll("\n", ending) + text.slice(inText(at + cut));
  // A lone `\r` may have come to stand before a `\n`.
  return asShown(edited) === shown ? edited : shown.replaceAll("\n", ending);
}
