// What the server sends. Offsets count UTF-16 units of the text as it was typed.

/**
 * @typedef {[number, number]} Span
 * @typedef {{span: Span, text: string}} Edit
 * @typedef {{name: string, text: string}} Text
 * @typedef {{name: string, premises: string[], conditions: string[], conclusion: string, purpose: string}} Rule
 * @typedef {{name: string, source: string, schema: string, rules: Rule[]}} Form
 * @typedef {{calculus: string, judgments: Form[]}} Sheet
 * @typedef {Text & {cleaned: string}} ServedFile `cleaned` is the same however the file was saved
 * @typedef {{file: ServedFile | null, examples: Text[], sheets: Sheet[]}} Library
 */

/**
 * @typedef {object} Message
 * @property {"error" | "fault" | "gap" | "warning"} kind
 * @property {string} title
 * @property {Span | null} span
 * @property {(Edit & {primary: boolean})[]} labels
 * @property {string[]} notes
 * @property {string[]} help
 *
 * @typedef {Message & {keyword: "def" | "derive" | "run" | "exercise" | null, item: string | null}} Unread
 *   why some text is left out, with the item that this costs
 *
 * @typedef {object} Reading what an answer says of the text as a whole
 * @property {Message} [error] the first of `errors`, or why there is no answer
 * @property {Unread[]} [errors]
 * @property {Message[]} [warnings]
 */

/**
 * @typedef {Edit & {rule: string, purpose: string}} Offer
 *
 * @typedef {object} Step
 * @property {string} judgment
 * @property {string} form the name of its judgment's form
 * @property {string} rule
 * @property {number | null} parent
 * @property {boolean} link whether it is a machine's configuration, which follows the one before
 * @property {Span} span
 * @property {"valid" | "faulty" | "hole" | "incomplete" | "pending"} status
 * @property {number[]} messages indices into its derivation's
 * @property {Offer[]} offers
 *
 * @typedef {object} Derivation
 * @property {string} name
 * @property {"valid" | "invalid" | "incomplete"} verdict
 * @property {string} tally
 * @property {Step[]} steps in the order of the file
 * @property {number} omitted how many more there are
 * @property {Text[]} abbreviations
 * @property {Offer[]} next the ways to add a step to a machine's run
 * @property {Message[]} messages
 *
 * @typedef {object} Grade
 * @property {string} exercise
 * @property {"right" | "wrong goal" | "invalid" | "incomplete" | "missing"} status
 * @property {number} right_steps
 * @property {number} steps
 *
 * @typedef {Reading & {calculus?: string | null, derivations?: Derivation[], grades?: Grade[]}} Checked
 */

/**
 * @typedef {{zipper: string, stack: string[], environment: [string, string][], command: string}} Machine
 *
 * @typedef {object} Frame
 * @property {string} rule
 * @property {string} caption
 * @property {[string, number][]} focus
 * @property {string | null} cell
 * @property {{cell: string, before: string | null, after: string | null}[]} cells
 * @property {{part: string, id: number, before: string, after: string}[]} marks
 * @property {Machine | null} machine
 *
 * @typedef {object} Round
 * @property {string} value
 * @property {[string, number][]} counts
 * @property {{cell: string, text: string, changed: boolean}[]} inputs
 * @property {[string, string][]} store
 * @property {string | null} note
 * @property {string} trace
 * @property {string | null} graph
 * @property {Frame[]} frames
 *
 * @typedef {{name: string, calculus: string, note: string | null, rounds: Round[], messages: Message[]}} Story
 * @typedef {Reading & {stories?: Story[]}} Ran
 * @typedef {{dps: boolean, live: boolean, cutoff: boolean}} Variant
 *
 * @typedef {object} Stepping
 * @property {Machine} machine
 * @property {[string, string][]} store
 * @property {{rule: string, caption: string}[]} steps
 * @property {{rule: string, purpose: string}[]} enabled
 * @property {string | null} suggested
 * @property {string | null} result
 * @property {string | null} stuck
 * @property {string} derivation
 */

export {};
