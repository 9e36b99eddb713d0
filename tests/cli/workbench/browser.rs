//! A headless Chromium, driven by the DevTools protocol over a pipe.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

const FLAGS: &[&str] = &[
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/// What the tests' expressions may use.
const HELPERS: &str = "const one = (css) => document.querySelector(css), \
    all = (css) => [...document.querySelectorAll(css)], texts = (css) => all(css).map((it) => it.textContent);";

pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    calls: u64,
    session: Option<Value>,
    /// All that the page has reported unasked.
    pub events: Vec<Value>,
    profile: TempDir,
}

/// A tab that is not being driven.
pub struct Tab(Option<Value>);

impl Browser {
    pub fn start() -> Browser {
        let on_path = |name| {
            std::env::split_paths(&std::env::var_os("PATH")?).map(|it| it.join(name)).find(|it| it.is_file())
        };
        let program = std::env::var_os("CHROMIUM")
            .map(Into::into)
            .or_else(|| ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(on_path))
            .expect("these tests need Chromium: `apt-get install chromium`, or set CHROMIUM to its path");
        let profile = tempfile::tempdir().unwrap();
        let is_root = Command::new("id").arg("-u").output().unwrap().stdout == b"0\n";
        // Chromium reads descriptor 3 and writes 4, which only a shell can arrange without `unsafe`.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >&2"#])
            .arg(program)
            .args(FLAGS)
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .arg("about:blank")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(std::fs::File::create(profile.path().join("log")).unwrap())
            .spawn()
            .unwrap();
        let (sender, messages) = mpsc::channel();
        let pipe = BufReader::new(process.stdout.take().unwrap());
        std::thread::spawn(move || {
            pipe.split(0)
                .map_while(|bytes| serde_json::from_slice(&bytes.ok()?).ok())
                .try_for_each(|it| sender.send(it))
        });
        let mut browser = Browser { process, messages, calls: 0, session: None, events: Vec::new(), profile };
        browser.new_tab();
        browser
    }

    /// Opens an empty tab, which all that follows is about. Gives the one before it.
    pub fn new_tab(&mut self) -> Tab {
        let last = Tab(self.session.take());
        let target = self.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        let mut attached = self.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}));
        self.session = Some(attached["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            self.call(&format!("{domain}.enable"), json!({}));
        }
        self.call("Emulation.setFocusEmulationEnabled", json!({"enabled": true}));
        self.resize(1400, 860);
        last
    }

    /// Goes to `other`, which becomes the tab that was left.
    pub fn swap(&mut self, other: &mut Tab) {
        std::mem::swap(&mut self.session, &mut other.0);
        self.call("Page.bringToFront", json!({}));
    }

    /// Says yes to any dialog.
    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).unwrap_or_else(|error| {
            panic!(
                "Chromium is silent ({error}): {:?}",
                std::fs::read_to_string(self.profile.path().join("log"))
            )
        });
        if message["method"] == "Page.javascriptDialogOpening" {
            self.send("Page.handleJavaScriptDialog", json!({"accept": true}));
        }
        message
    }

    fn send(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut call = json!({"id": self.calls, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            call["sessionId"] = session.clone();
        }
        // If Chromium has ended, `receive` shows why.
        let _ = self.process.stdin.as_ref().unwrap().write_all(format!("{call}\0").as_bytes());
        call
    }

    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        let call = self.send(method, parameters);
        loop {
            let mut message = self.receive();
            if message["id"] == call["id"] {
                assert!(message["error"].is_null(), "{call}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    fn take_event(&mut self) {
        let event = self.receive();
        self.events.push(event);
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        let metrics = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", metrics);
    }

    pub fn load(&mut self, url: &str) {
        let seen = self.events.len();
        self.call("Page.navigate", json!({"url": url}));
        while !self.events[seen..].iter().any(|event| event["method"] == "Page.loadEventFired") {
            self.take_event();
        }
    }

    /// The value of an expression, which may use the [`HELPERS`].
    pub fn value(&mut self, expression: &str) -> Value {
        let script = format!("{{ {HELPERS} {expression} }}");
        let mut reply = self.call(
            "Runtime.evaluate",
            json!({"expression": script, "returnByValue": true, "awaitPromise": true}),
        );
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    #[track_caller]
    pub fn wait_for(&mut self, condition: &str) {
        let deadline = Instant::now() + PATIENCE;
        while self.value(&format!("!!({condition})")) != true {
            assert!(
                Instant::now() < deadline,
                "never true: {condition}\n{}",
                self.value("document.body.innerText")
            );
            self.value("new Promise(requestAnimationFrame)");
        }
    }

    /// Clicks with the mouse, so it fails on an element that is hidden or covered.
    #[track_caller]
    pub fn click(&mut self, selector: &str) {
        let element = format!("one({})", json!(selector));
        self.wait_for(&element);
        let place = self.value(&format!(
            "const it = {element}; it.scrollIntoView({{block: 'nearest', inline: 'nearest'}});
             const box = it.getBoundingClientRect(), [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
             it.contains(document.elementFromPoint(x, y)) ? [x, y] : null"
        ));
        assert!(place.is_array(), "{selector} cannot be clicked");
        for kind in ["mousePressed", "mouseReleased"] {
            let event =
                json!({"type": kind, "x": place[0], "y": place[1], "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// Clicks, and gives the name and the text of the file that this saves.
    #[track_caller]
    pub fn download(&mut self, selector: &str) -> (String, String) {
        let (folder, seen) = (tempfile::tempdir().unwrap(), self.events.len());
        let behaviour = json!({"behavior": "allow", "downloadPath": folder.path(), "eventsEnabled": true});
        self.call("Browser.setDownloadBehavior", behaviour);
        self.click(selector);
        let has_ended = |event: &Value| {
            event["method"] == "Browser.downloadProgress" && event["params"]["state"] != "inProgress"
        };
        while !self.events[seen..].iter().any(has_ended) {
            self.take_event();
        }
        let file = folder.path().read_dir().unwrap().next().expect("a file is saved").unwrap();
        (file.file_name().into_string().unwrap(), std::fs::read_to_string(file.path()).unwrap())
    }

    pub fn insert(&mut self, text: &str) {
        self.call("Input.insertText", json!({"text": text}));
    }

    /// A key's name in the DOM, or `Control+` and a letter.
    pub fn press(&mut self, key: &str) {
        let mut event = match key.strip_prefix("Control+") {
            Some(letter) => {
                json!({"key": letter, "modifiers": 2, "windowsVirtualKeyCode": letter.as_bytes()[0] - 32})
            }
            None if key == "Enter" => json!({"key": key, "text": "\r", "windowsVirtualKeyCode": 13}),
            None => json!({"key": key}),
        };
        for kind in ["keyDown", "keyUp"] {
            event["type"] = json!(kind);
            self.call("Input.dispatchKeyEvent", event.clone());
        }
    }
}

impl Drop for Browser {
    /// Chromium ends with its pipe, and takes its own processes with it.
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        while self.messages.recv_timeout(Duration::from_secs(5)).is_ok() {}
        let _ = (self.process.kill(), self.process.wait());
    }
}
