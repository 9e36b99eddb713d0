//! Nothing that is typed is lost, and no text gets a piece of another.

use super::browser::Browser;
use crate::serve::Server;
use adjudge_tests::read;
use serde_json::{Value, json};

#[test]
fn typed_text_is_kept() {
    let page = &mut Browser::start();
    // Each has a server of its own, and so a storage of its own.
    let scenes = [
        each_text_has_its_own_history,
        reset_is_undone_after_a_reload,
        keys_are_undone_in_rows,
        an_edit_after_undo_sets_the_undone_text_aside,
        a_late_answer_goes_to_its_own_text,
        released_edits_open,
        a_damaged_history_costs_no_text,
        a_full_storage_loses_nothing,
        two_tabs_share_a_text,
        a_refused_storage_is_announced,
    ];
    for scene in scenes {
        let server = Server::start(&[]);
        page.visit(&server);
        scene(page, &server);
        page.settle();
    }
    page.has_not_complained();
}

#[test]
fn a_served_file_is_kept() {
    let page = &mut Browser::start();
    line_ends_stay_as_they_are(page);
    edits_outlast_a_change_on_disk(page);
    released_edits_of_a_file_open(page);
    page.has_not_complained();
}

impl Browser {
    /// Types at the start of the text, and gives all of it.
    fn prepend(&mut self, words: &str) -> String {
        self.value("one('#text').focus(); one('#text').setSelectionRange(0, 0)");
        self.insert(words);
        self.text()
    }

    #[track_caller]
    fn wait_for_text(&mut self, text: &str) {
        self.wait_for(&format!("one('#text').value === {}", json!(text)));
    }

    /// Goes back to the latest version that was set aside for this reason.
    #[track_caller]
    fn restore(&mut self, reason: &str) {
        self.value(&format!(
            "const list = one('#versions:not([hidden])');
             list.value = [...list.options].find((it) => it.text.includes({})).value;
             list.dispatchEvent(new Event('change'))",
            json!(reason)
        ));
    }

    fn put_in_storage(&mut self, entries: Value) {
        self.value(&format!("Object.entries({entries}).forEach((it) => localStorage.setItem(...it))"));
    }

    fn dialogs(&self) -> usize {
        self.reported("Page.javascriptDialogOpening").count()
    }
}

fn each_text_has_its_own_history(page: &mut Browser, server: &Server) {
    let (scratch, original) = (page.text(), read("examples/slip.adj"));
    page.open("example:slip");
    let edited = page.prepend("# mine\n");
    page.click("#reset");
    page.open("own");
    page.click("#undo");
    page.click("#text");
    page.press("Control+z");
    // This is the browser's own undo, as its menus ask for it.
    page.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "commands": ["undo"]}));
    page.value("document.execCommand('undo')");
    assert_eq!(page.text(), scratch);
    let own = page.prepend("# own\n");
    page.open("example:slip");
    for (button, text) in [("#undo", &edited), ("#undo", &original), ("#undo", &original), ("#redo", &edited)]
    {
        page.click(button);
        assert_eq!(&page.text(), text);
    }
    page.open("own");
    page.click("#redo");
    page.visit(server);
    assert_eq!(page.text(), own);
    page.press("Control+z");
    assert_eq!(page.text(), scratch);
    page.press("Control+y");
    assert_eq!(page.text(), own);
}

fn reset_is_undone_after_a_reload(page: &mut Browser, server: &Server) {
    let original = page.text();
    page.click(".offer[data-rule=read]");
    let offered = page.text();
    let edited = page.prepend("# mine\n");
    page.click("#reset");
    page.visit(server);
    assert_eq!((page.text(), page.texts(".edited").len()), (original.clone(), 0));
    for text in [&edited, &offered, &original] {
        page.click("#undo");
        assert_eq!(&page.text(), text);
    }
    page.visit(server);
    page.click("#redo");
    assert_eq!(page.text(), offered);
    let later = page.prepend("# later\n");
    page.restore("before Reset");
    assert_eq!(page.text(), edited);
    page.click("#undo");
    assert_eq!(page.text(), later);
}

fn keys_are_undone_in_rows(page: &mut Browser, _: &Server) {
    page.write("#");
    page.press("Enter");
    ["#", "a", "🦀", "b"].into_iter().for_each(|key| page.insert(key));
    for _ in 0..2 {
        page.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "commands": ["deleteBackward"]}));
    }
    page.insert("c");
    assert_eq!(page.text(), "#\n#ac");
    for text in ["#\n#a", "#\n#a🦀b", "#\n", "#"] {
        page.press("Control+z");
        assert_eq!(
            (page.text(), page.value("one('#text').selectionEnd === one('#text').value.length")),
            (text.to_owned(), json!(true))
        );
    }
}

fn an_edit_after_undo_sets_the_undone_text_aside(page: &mut Browser, server: &Server) {
    let first = page.prepend("# first\n");
    page.click("#undo");
    let second = page.prepend("# second\n");
    page.click("#redo");
    assert_eq!(page.text(), second);
    page.visit(server);
    page.restore("undone: ");
    assert_eq!(page.text(), first);
}

/// The two texts are alike, so only their identity tells where the edit belongs.
fn a_late_answer_goes_to_its_own_text(page: &mut Browser, _: &Server) {
    let example = read("examples/sail/programs/map.adj");
    page.write(&example);
    page.replace("#contents", "inl ()");
    // An answer about the text draws the form again.
    page.prepend("#");
    page.settle();
    page.click("#undo");
    page.settle();
    assert_eq!(page.value("one('#contents').value"), "inl ()");
    page.value(
        "const send = fetch, held = new Promise((release) => (window.release = release));
         window.fetch = (path, it) => (it.body.includes('\"edit\"') ? held.then(() => send(path, it)) : send(path, it))",
    );
    page.click("#propagate");
    page.open("example:sail/programs/map");
    page.value("release()");
    page.wait_for("localStorage['adjudge:text:own'].trimEnd().endsWith('inl ()}')");
    assert_eq!(page.text(), example);
    page.open("own");
    page.click("#undo");
    assert_eq!(page.text(), example);
}

/// The first release stored each edited text whole, and nothing else about it.
fn released_edits_open(page: &mut Browser, server: &Server) {
    page.put_in_storage(json!({
        "adjudge:open": "example:slip",
        "adjudge:text:own": "",
        "adjudge:text:example:slip": "# my slip",
        "adjudge:text:file:123:old.adj": "# my file",
    }));
    page.visit(server);
    assert_eq!((page.text(), page.texts(".edited").len()), ("# my slip".to_owned(), 3));
    page.click("#reset");
    page.visit(server);
    assert_eq!(page.text(), read("examples/slip.adj"));
    page.click("#undo");
    for (key, text) in [("own", ""), ("file:123:old.adj", "# my file"), ("example:slip", "# my slip")] {
        page.open(key);
        assert_eq!(page.text(), text);
    }
    // A tab of that release may still be open, and write after this one.
    page.put_in_storage(json!({"adjudge:text:example:slip": "# later"}));
    page.visit(server);
    assert_eq!(page.text(), "# later");
    page.click("#undo");
    assert_eq!(page.text(), "# my slip");
}

fn a_damaged_history_costs_no_text(page: &mut Browser, server: &Server) {
    let circular = json!({"parent": 0, "at": 0, "cut": 0, "put": "", "time": 0});
    let histories = [json!(null), json!({"versions": [circular], "current": 0, "newest": 0})];
    for history in histories.map(|it| it.to_string()).into_iter().chain(["{".to_owned()]) {
        page.put_in_storage(json!({"adjudge:text:own": "# mine", "adjudge:history:own": history}));
        page.visit(server);
        assert_eq!(page.text(), "# mine");
    }
}

const FILL_STORAGE: &str = "for (let size = 1 << 23, key = 0; size; key++)
    try { localStorage.setItem(`${key}`, 'x'.repeat(size)) } catch { size >>= 1 }";

fn a_full_storage_loses_nothing(page: &mut Browser, server: &Server) {
    let long = format!("# {}\n", "long ".repeat(1000));
    page.open("example:first");
    page.prepend(&long);
    page.click("#reset");
    page.open("own");
    let stored = page.prepend("# stored\n");
    page.value(FILL_STORAGE);
    page.click("#reset");
    assert_eq!(page.texts(".unkept"), ["!The browser will not keep the earlier versions of this text"]);
    let dialogs = page.dialogs();
    page.visit(server);
    assert_eq!((page.text(), page.dialogs()), (stored, dialogs + 1));

    let unstored = page.prepend("# there is no room for these words, which are more than a few\n");
    assert_eq!(page.texts(".unkept"), ["!The browser will not keep this text: download it"]);
    page.open("example:slip");
    assert_eq!(page.texts(".unkept"), ["!The browser will not keep scratch: download it"]);
    page.open("own");
    assert_eq!(page.download("#download").1, unstored);
    page.click("#forget");
    assert_eq!(page.texts(".unkept"), [""; 0]);
    page.visit(server);
    assert_eq!((page.text(), page.dialogs()), (unstored, dialogs + 2));
}

fn two_tabs_share_a_text(page: &mut Browser, server: &Server) {
    let original = page.text();
    let other = &mut page.new_tab();
    let deafness =
        "addEventListener('storage', (event) => window.isDeaf && event.stopImmediatePropagation())";
    page.call("Page.addScriptToEvaluateOnNewDocument", json!({"source": deafness}));
    page.visit(server);
    let first = page.prepend("# first\n");
    page.click("#reset");
    page.swap(other);
    page.wait_for("!one('#versions').hidden && one('#reset').disabled");
    page.click("#undo");
    assert_eq!(page.text(), first);
    page.swap(other);
    page.wait_for_text(&first);

    // A tab that has not heard of the other's edit must not write over it.
    page.value("window.isDeaf = true");
    page.swap(other);
    let missed = page.prepend("# missed\n");
    page.swap(other);
    page.wait_for(&format!("localStorage['adjudge:text:own'] === {}", json!(missed)));
    assert_eq!(page.text(), first);
    let last = page.prepend("# last\n");
    page.swap(other);
    page.wait_for_text(&last);
    page.restore("from another tab");
    assert_eq!(page.text(), missed);

    // Nor does clearing the storage empty a tab that is open.
    page.swap(other);
    page.wait_for(&format!("localStorage['adjudge:text:own'] === {}", json!(missed)));
    page.value("localStorage.clear()");
    page.wait_for(&format!("localStorage['adjudge:text:own'] === {}", json!(missed)));
    page.visit(server);
    page.click("#reset");
    page.settle();
    page.swap(other);
    page.wait_for_text(&original);
}

fn a_refused_storage_is_announced(page: &mut Browser, server: &Server) {
    let refusal = "for (const name of ['localStorage', 'sessionStorage'])
        Object.defineProperty(window, name, { get() { throw new DOMException('', 'SecurityError') } })";
    page.call("Page.addScriptToEvaluateOnNewDocument", json!({"source": refusal}));
    page.visit(server);
    let edited = page.prepend("# mine\n");
    assert_eq!(page.texts(".unkept"), ["!The browser will not keep this text: download it"]);
    page.click("#reset");
    page.open("example:slip");
    page.open("own");
    page.click("#undo");
    assert_eq!(page.text(), edited);
}

fn serve(folder: &tempfile::TempDir, text: &str) -> Server {
    let path = folder.path().join("mine.adj");
    std::fs::write(&path, text).unwrap();
    Server::start(&[path.to_str().unwrap()])
}

fn line_ends_stay_as_they_are(page: &mut Browser) {
    let file = "# “one”\r\ncalculus sail\n\r\nderive d: {}, 1 ==> _, _, _ by ?\r\n# end\r";
    let folder = tempfile::tempdir().unwrap();
    let server = serve(&folder, file);
    page.visit(&server);
    assert_eq!(page.download("#download"), ("mine.adj".to_owned(), file.to_owned()));
    page.click(".offer[data-rule=value]");
    page.select("# “one”");
    page.insert("# two\n# three");
    page.visit(&server);
    let edited = file.replace('?', "value").replace("# “one”", "# two\r\n# three");
    assert_eq!(page.download("#download").1, edited);
    page.click("#reset");
    assert_eq!((page.download("#download").1, page.texts(".edited").len()), (file.to_owned(), 0));
    page.settle();
}

fn edits_outlast_a_change_on_disk(page: &mut Browser) {
    let folder = tempfile::tempdir().unwrap();
    let before = serve(&folder, "calculus sail # old");
    page.visit(&before);
    let edited = page.prepend("# mine\n");
    page.click("#reset");
    page.settle();
    // The next server has another port, so its page gets a copy of the storage.
    let storage = page.value("({ ...localStorage })");
    let after = serve(&folder, "calculus sail # new");
    page.visit(&after);
    page.put_in_storage(storage);
    page.visit(&after);
    assert_eq!(page.text(), "calculus sail # new");
    assert_eq!(page.texts("#shelf h2")[1], "earlier files");
    page.click("#shelf section:nth-child(2) button");
    assert_eq!(page.text(), "calculus sail # old");
    page.click("#undo");
    assert_eq!(page.text(), edited);
    page.settle();
}

/// That release stored them under a hash of the cleaned text, which it showed in place of the file's.
fn released_edits_of_a_file_open(page: &mut Browser) {
    let folder = tempfile::tempdir().unwrap();
    let server = serve(&folder, "calculus sail # Ada’s\r\n");
    let hash = "calculus sail # Ada's\n"
        .bytes()
        .fold(0u32, |hash, it| hash.wrapping_mul(31).wrapping_add(it.into()));
    let key = format!("adjudge:text:file:{hash}:{}", folder.path().join("mine.adj").display());
    page.visit(&server);
    page.put_in_storage(json!({key: "# mine"}));
    page.visit(&server);
    assert_eq!(page.text(), "# mine");
    assert!(!page.texts("#shelf h2").contains(&"earlier files".to_owned()));
}
