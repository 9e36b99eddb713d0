// The page: asks about the text whenever it changes, and shows the answers.

import { DerivationView } from "./derivation.js";
import { makeMovable } from "./divider.js";
import { button, byId, count, fill, make, takesKeys } from "./dom.js";
import { Editor } from "./editor.js";
import { Items, showMarks, showUnread, tabButton } from "./items.js";
import { explanation, ruleSheet, sign } from "./parts.js";
import { RunView } from "./run.js";
import { Line, load } from "./server.js";
import { Shelf, download } from "./shelf.js";
import { showHistory, travelOf } from "./undo.js";

/** @import { Checked, Derivation, Library, Message, Ran, Sheet, Story } from "./types.js" */

const PAUSE_MILLISECONDS = 150;
const SHOWN_MESSAGES = 100;

/** @type {Library} */
const library = await load("/library");
const shelf = new Shelf(byId("shelf"), library, { opened: open, changed });
const editor = new Editor(byId("editor"), shelf.draft, moved);
const lines = { check: new Line(), run: new Line() };
const variant = { dps: false, live: false, cutoff: true };

/** The answers about the text as it is, once they have come. @type {{check?: Checked, run?: Ran}} */
let answers = {};
let items = new Items();
/** @type {{key: string, view: DerivationView | RunView, item?: Derivation | Story, state?: string} | undefined} */
let shown;
/** The item that the student has asked for. */
let wanted = "";
/** @type {Sheet | undefined} */
let sheet;
let timer = 0;

function open() {
  editor.open(shelf.draft);
  showHistory(shelf.draft);
  items = new Items();
  shown = undefined;
  wanted = "";
  Object.assign(variant, { dps: false, live: false, cutoff: true });
  fill(byId("title"), make("span", "quiet", `${shelf.current.group} / `), shelf.current.name);
  for (const id of ["tabs", "view", "messages"]) fill(byId(id));
  for (const id of ["marks", "unread"]) byId(id).hidden = true;
  if (isNarrow()) toggle("shelf", false);
  askAfter(0);
}

function changed() {
  showHistory(shelf.draft);
  if (editor.refresh()) askAfter(PAUSE_MILLISECONDS);
  else showStatus();
}

/** @param {number} pause */
function askAfter(pause) {
  answers = {};
  clearTimeout(timer);
  for (const line of Object.values(lines)) line.cancel();
  showStatus();
  timer = setTimeout(() => {
    ask("check");
    ask("run");
  }, pause);
}

/** Checking and running are asked apart, so that an endless program does not hold up the checker. */
async function ask(/** @type {"check" | "run"} */ what) {
  const answer = await lines[what].ask({ ask: what, text: editor.text, ...variant });
  if (!answer) return;
  answers[what] = answer;
  items.learn(answers);
  const found = library.sheets.find((it) => it.calculus === answer.calculus);
  if (found && found !== sheet) fill(byId("rules"), ...ruleSheet((sheet = found)));
  if (!answers.check) return;
  showMessages();
  showItems();
}

function messages() {
  const { check, run } = answers;
  const all = [...(check?.derivations ?? []), ...(run?.stories ?? [])].flatMap((item) => item.messages);
  // Both answers have the errors of reading, and either may have failed alone.
  const errors = [check, run].flatMap((answer) => answer?.errors ?? (answer?.error ? [answer.error] : []));
  const distinct = new Map(errors.map((error) => [`${error.span} ${error.title}`, error]));
  return [...distinct.values(), ...(check?.warnings ?? []), ...all];
}

function showMessages() {
  const all = messages();
  /** @param {Message} message */
  const marks = ({ kind, span, labels }) =>
    labels.length
      ? labels.map((it) => ({ span: it.span, kind: it.primary ? kind : "context" }))
      : span
        ? [{ span, kind }]
        : [];
  const marked = all.filter((message, index) => index < SHOWN_MESSAGES || message.kind === "error");
  editor.mark("messages", marked.flatMap(marks));
  /** @param {Message} message */
  const entry = (message) => {
    const start = (message.labels.find((label) => label.primary) ?? message).span?.[0];
    const visit = () => {
      editor.area.focus({ preventScroll: true });
      editor.goTo(start ?? 0);
      moved(start ?? 0);
    };
    const place = start !== undefined && make("span", "place", `line ${editor.lineOf(start)}`);
    return make(
      "li",
      {},
      button(message.kind, visit, sign(message.kind), explanation(message, editor.text), place),
    );
  };
  fill(byId("messages"), ...all.slice(0, SHOWN_MESSAGES).map(entry));
}

function showStatus() {
  const { check, run } = answers;
  const all = messages();
  const tally = ["error", "fault", "gap", "warning"].flatMap((kind) => {
    const number = all.filter((message) => message.kind === kind).length;
    return number ? [make("span", {}, sign(kind), count(number, kind))] : [];
  });
  const isRight = items.grades.every((grade) => grade.status === "right");
  const waiting = !check ? "Checking…" : !run && "Running…";
  fill(
    byId("status"),
    ...(check ? tally : []),
    waiting
      ? make("span", "quiet", waiting)
      : !all.length && make("span", {}, isRight && sign("valid"), "No faults"),
    all.length > SHOWN_MESSAGES && make("span", "quiet", `the first ${SHOWN_MESSAGES} are shown`),
    ...shelf.unkept.map(({ id, name, part }) => {
      const text = id === shelf.current.id ? "this text" : name;
      const loss = part === "text" ? `${text}: download it` : `the earlier versions of ${text}`;
      return make("span", "unkept", sign("warning"), `The browser will not keep ${loss}`);
    }),
  );
  document.body.dataset.busy = `${!!waiting}`;
  // What is shown of an older text has the wrong offsets.
  const answer = shown?.view instanceof RunView ? run : check;
  const isUnread = items.tabs.some((tab) => tab.key === shown?.key && tab.errors.length);
  const isOld = isUnread || !(shown?.view instanceof RunView ? run?.stories : check?.derivations);
  byId("view").dataset.age = !answer ? "waiting" : isOld && shown ? "old" : "current";
  byId("marks").classList.toggle("quiet", !check?.derivations);
  if (shown?.view instanceof DerivationView) shown.view.isCurrent = !isOld;
}

function showItems() {
  const { tabs, grades } = items;
  const current =
    tabs.find((tab) => tab.key === wanted) ?? tabs.find((tab) => tab.key === shown?.key) ?? tabs.at(0);
  fill(byId("tabs"), ...tabs.map((tab) => tabButton(tab, tab === current, () => choose(tab.key))));
  showMarks(byId("marks"), grades);
  showUnread(byId("unread"), current);
  if (!current?.item || current.errors.length) editor.mark("step", []);
  if (!current?.item) {
    shown = undefined;
    const hint = "Each derive item and each run item is drawn here, once the text can be read.";
    fill(byId("view"), !current && answers.run && make("p", "empty", hint));
    return showStatus();
  }
  const { key, item, state } = current;
  if (shown?.key !== key) {
    editor.mark("step", []);
    const view =
      "steps" in item
        ? new DerivationView(editor, () => sheet)
        : new RunView(item, editor, variant, () => askAfter(0));
    shown = { key, view };
    fill(byId("view"), view.element);
  }
  showStatus();
  if (shown.item === item && shown.state === state) return;
  Object.assign(shown, { item, state });
  const grade = grades.find(({ exercise }) => exercise === item.name);
  if (shown.view instanceof DerivationView && "steps" in item) shown.view.show(item, state, grade);
  if (shown.view instanceof RunView && "rounds" in item) shown.view.show(item);
}

/** @param {string} key */
function choose(key) {
  wanted = key;
  showItems();
}

/** Shows the step that the caret is in. @param {number} offset */
function moved(offset) {
  for (const { name, steps } of answers.check?.derivations ?? []) {
    const index = steps.findLastIndex(({ span }) => span[0] <= offset && offset <= span[1]);
    if (index < 0) continue;
    choose(`derive ${name}`);
    if (shown?.view instanceof DerivationView) shown.view.select(index);
  }
}

function isNarrow() {
  return matchMedia("(max-width: 900px)").matches;
}

/**
 * @param {string} id
 * @param {boolean} isOpen
 */
function toggle(id, isOpen = !!byId(id).hidden) {
  byId(id).hidden = !isOpen;
  byId(`show-${id}`).setAttribute("aria-expanded", `${isOpen}`);
  if (isOpen && isNarrow()) byId(id).scrollIntoView({ block: "nearest" });
}

const actions = {
  "show-shelf": () => toggle("shelf"),
  "show-rules": () => toggle("rules"),
  undo: () => shelf.draft.travel("undo"),
  redo: () => shelf.draft.travel("redo"),
  reset: () => shelf.draft.reset(),
  download: () => download(shelf.current.name, shelf.draft.text),
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);

makeMovable(byId("divider"), byId("writing"));

document.addEventListener("keydown", (event) => {
  const { key, target, shiftKey } = event;
  if (event.ctrlKey || event.metaKey) {
    const direction = travelOf(event);
    if (!direction || (takesKeys(target) && target !== editor.area)) return;
    shelf.draft.travel(direction);
  } else {
    if (takesKeys(target) || event.altKey || shiftKey) return;
    if (!(shown?.view instanceof RunView && shown.view.press(key))) return;
  }
  event.preventDefault();
});

fill(
  byId("rules"),
  make("p", "quiet", "Start the text with a header, such as calculus sail, to see its rules."),
);
open();
