//! `adjudge serve`, over a socket: its guards, its bounds and its offsets.

use crate::command::{adjudge, command};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::Duration;

/// A server of the test's own, on a free port.
pub struct Server {
    process: Child,
    /// As `127.0.0.1:PORT`.
    pub address: String,
}

impl Server {
    /// The timeout is for the slowest machine, unless the arguments have one.
    pub fn start(arguments: &[&str]) -> Server {
        let mut serve = command(&[&["serve", "--port", "0"], arguments].concat());
        if !arguments.contains(&"--timeout") {
            serve.args(["--timeout", "300"]);
        }
        let mut server =
            Server { process: serve.stdout(Stdio::piped()).spawn().unwrap(), address: String::new() };
        let mut line = String::new();
        BufReader::new(server.process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        server.address = line.split('/').nth(2).expect("the first line has the address").to_owned();
        assert!(server.address.starts_with("127.0.0.1:"), "{line}");
        server
    }

    /// `HOST` in the request stands for the server's address.
    fn send(&self, request: &str) -> TcpStream {
        let mut socket = TcpStream::connect(&self.address).unwrap();
        socket.set_read_timeout(Some(Duration::from_secs(200))).unwrap();
        socket.write_all(request.replace("HOST", &self.address).as_bytes()).unwrap();
        socket
    }

    fn get(&self, path: &str) -> Reply {
        reply(self.send(&format!("GET {path} HTTP/1.1\r\nHost: HOST\r\n\r\n")))
    }

    fn post(&self, body: impl ToString) -> TcpStream {
        let body = body.to_string();
        self.send(&format!("{POST}Content-Length: {}\r\n\r\n{body}", body.len()))
    }

    fn ask(&self, question: Value) -> Value {
        let reply = reply(self.post(question));
        assert_eq!(reply.code, 200, "{}", reply.body);
        serde_json::from_str(&reply.body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.process.kill(), self.process.wait());
    }
}

const POST: &str = "POST /ask HTTP/1.1\r\nHost: HOST\r\nContent-Type: application/json\r\n";

struct Reply {
    code: u16,
    head: String,
    body: String,
}

fn reply(mut socket: TcpStream) -> Reply {
    let mut text = String::new();
    socket.read_to_string(&mut text).unwrap();
    let (head, body) = text.split_once("\r\n\r\n").unwrap();
    Reply { code: head[9..12].parse().unwrap(), head: head.to_owned(), body: body.to_owned() }
}

#[test]
fn only_its_own_page_is_answered() {
    let server = Server::start(&[]);
    let port = server.address.split_once(':').unwrap().1;
    for (fields, code) in [
        ("Host: HOST", 200),
        ("hOsT: LocalHost:PORT", 200),
        ("Host: HOST\r\nOrigin: http://HOST", 200),
        ("Accept: */*", 403),
        ("Host: rebound.invalid:PORT", 403),
        ("Host: localhost.invalid:PORT", 403),
        ("Host: 127.0.0.1", 403),
        ("Host: HOST0", 403),
        ("Host: HOST\r\nOrigin: http://other.invalid", 403),
        ("Host: HOST\r\nOrigin: http://127.0.0.1:1", 403),
        ("Host: HOST\r\nOrigin: http://HOST.invalid", 403),
        ("Host: HOST\r\nOrigin: null", 403),
        ("Host: HOST\r\nHost: rebound.invalid", 400),
        ("Host: HOST\r\nOrigin: http://HOST\r\nOrigin: null", 400),
        ("Host: HOST\r\nOrigin : null", 400),
    ] {
        let fields = fields.replace("PORT", port);
        let body = json!({"ask": "check", "text": ""}).to_string();
        let post = format!("Content-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        for (line, rest) in [("GET /library", "\r\n"), ("POST /ask", &post)] {
            let request = format!("{line} HTTP/1.1\r\n{fields}\r\n{rest}");
            assert_eq!(reply(server.send(&request)).code, code, "{request}");
        }
    }
}

#[test]
fn only_embedded_files_are_served() {
    let server = Server::start(&[]);
    let page = server.get("/?any");
    assert!(page.body.starts_with("<!doctype html>"));
    assert!(
        page.head.contains("Content-Security-Policy: default-src 'none';") && !page.head.contains("unsafe")
    );
    // The server runs at the top of the repository, where these files are.
    for path in
        ["/Cargo.toml", "/examples/first.adj", "/web/../Cargo.toml", "/%2e/Cargo.toml", "Cargo.toml", ""]
    {
        assert_eq!(server.get(path).code, 404, "{path}");
    }
}

#[test]
fn the_file_is_read_once() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, b"calculus aml # caf\xE9\r\n").unwrap();
    let server = Server::start(&[file.path().to_str().unwrap()]);
    std::fs::write(&file, "something else").unwrap();
    let library: Value = serde_json::from_str(&server.get("/library").body).unwrap();
    assert_eq!(library["file"]["text"], "calculus aml # café\r\n");
    let absent = adjudge(&["serve", "--port", "0", "absent.adj"], "");
    assert!(absent.status == 2 && absent.stderr.contains("there is no such file"), "{absent:?}");
}

#[test]
fn a_port_in_use_is_a_clear_error() {
    let server = Server::start(&[]);
    let port = server.address.split_once(':').unwrap().1;
    let second = adjudge(&["serve", "--port", port], "");
    assert!(second.status == 2 && second.stderr.starts_with(&format!("error: port {port} is in use\n")));
}

#[test]
fn bad_requests_are_refused_and_the_server_goes_on() {
    let server = Server::start(&[]);
    for (request, code) in [
        ("\u{1}\u{2} é\r\n\r\n".to_owned(), 400),
        ("DELETE / HTTP/1.1\r\nHost: HOST\r\n\r\n".to_owned(), 405),
        (format!("GET / HTTP/1.1\r\nHost: HOST\r\nCookie: {}\r\n\r\n", "a".repeat(40_000)), 431),
        (format!("GET / HTTP/1.1\r\nHost: HOST\r\n{}\r\n", "A: b\r\n".repeat(10_000)), 431),
        (format!("{POST}\r\n"), 411),
        (format!("{POST}Content-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n"), 411),
        (format!("{POST}Content-Length: -1\r\n\r\n"), 400),
        (format!("{POST}Content-Length: 99999999999\r\n\r\n"), 413),
        (format!("{}Content-Length: 2\r\n\r\n{{}}", POST.replace("application/json", "text/plain")), 415),
    ] {
        assert_eq!(reply(server.send(&request)).code, code, "{request:.200}");
    }
    assert_eq!(reply(server.post(" ".repeat((1 << 20) + 1))).code, 413);
    for body in ["", "{", "[]", &"[".repeat(100_000), r#"{"ask": "step", "text": ""}"#] {
        assert_eq!(reply(server.post(body)).code, 400, "{body:.200}");
    }
    assert_eq!(server.ask(json!({"ask": "check", "text": "calculus il"}))["derivations"], json!([]));
}

const ENDLESS: &str = "{}, (fn f => f f) (fn f => f f)";

#[test]
fn an_endless_program_runs_out_of_fuel() {
    let answer =
        Server::start(&[]).ask(json!({"ask": "run", "text": format!("calculus sail run r: {ENDLESS}")}));
    let title = answer["stories"][0]["messages"][0]["title"].as_str().unwrap();
    assert!(title.contains("fuel"), "{title}");
}

#[test]
fn a_switch_applies_to_its_own_calculus() {
    let server = Server::start(&[]);
    let story = |example, dps| {
        let text = adjudge_tests::read(format!("examples/{example}.adj"));
        server.ask(json!({"ask": "run", "text": text, "dps": dps}))["stories"][0].take()
    };
    let is_stale = |dps| story("il/max", dps)["messages"].to_string().contains("gives a stale result");
    assert_eq!([is_stale(false), is_stale(true)], [true, false]);
    assert_eq!(story("ifl/map5", true)["name"], "mapped");
}

/// Minutes of work, though no one item passes a limit.
fn slow_question() -> Value {
    let items: String =
        (0..500).map(|number| format!("run r{number}: {{}}, let n = big 3 in spin n ")).collect();
    let big = (0..15).fold("x".to_owned(), |body, _| format!("let x = x * x in {body}"));
    let spin = "fn n => (fn f => f f) (fn f => let y = n * n in f f)";
    json!({"ask": "run", "text": format!("calculus sail def big = fn x => {big} def spin = {spin} {items}")})
}

#[test]
fn slow_requests_hold_up_no_other() {
    let server = Server::start(&[]);
    let _waiting = [server.send("GET / HT"), server.send(&format!("{POST}Content-Length: 9\r\n\r\n"))];
    let working = server.post(slow_question());
    assert_eq!(server.ask(json!({"ask": "check", "text": "calculus aml"}))["calculus"], "aml");
    // To hang up ends the work, long before the timeout.
    working.shutdown(std::net::Shutdown::Write).unwrap();
    assert_eq!(reply(working).code, 422);
}

#[cfg(target_os = "linux")]
#[test]
fn a_crash_costs_one_answer() {
    let server = Server::start(&[]);
    let working = server.post(slow_question());
    // The server's only child. Until that has its own arguments, it is still being started.
    let parent = format!("\nPPid:\t{}\n", server.process.id());
    let find_worker = |_| {
        std::fs::read_dir("/proc").unwrap().flatten().find(|process| {
            let read = |name| std::fs::read_to_string(process.path().join(name)).unwrap_or_default();
            read("status").contains(&parent) && read("cmdline").contains("--worker")
        })
    };
    let pause = |_: &u32| std::thread::sleep(Duration::from_millis(20));
    let worker = (0..5_000).inspect(pause).find_map(find_worker).expect("a worker starts").file_name();
    let kill = std::process::Command::new("sh").args(["-c", r#"kill -KILL "$0""#]).arg(worker).status();
    assert!(kill.unwrap().success());
    assert_eq!(reply(working).code, 500);
    assert_eq!(server.ask(json!({"ask": "check", "text": "calculus aml"}))["calculus"], "aml");
}

#[test]
fn slow_requests_end_at_the_timeout() {
    let server = Server::start(&["--timeout", "1"]);
    let question = slow_question();
    let sockets = [server.send("GET / HT"), server.send(&format!("{POST}Content-Length: 9\r\n\r\n"))];
    let work = reply(server.post(question));
    assert!(work.code == 422 && work.body.starts_with("this takes longer than 1 s"), "{}", work.body);
    assert_eq!(sockets.map(|socket| reply(socket).code), [408, 408]);
}

#[test]
fn offsets_count_the_text_as_typed() {
    let server = Server::start(&[]);
    // Wider than a byte, wider than a unit, dropped, composed, expanded, and reordered.
    for odd in ["", "⇓", "🦀", "𝑥", "\u{200B}", "e\u{301}", "ﬃ″", " \u{338}=", "\r\n#"] {
        let text = format!(
            "calculus sail # {odd}{odd}\nderive d: ∅, λ𝑥. 𝑥 ⇓ _, _, _ by ? derive e: ∅, 2 − 1 ⇓ 77, _, _ by prim"
        );
        let answer = server.ask(json!({"ask": "check", "text": text}));
        let units: Vec<_> = text.encode_utf16().collect();
        let slice = |span: &Value| {
            let [start, end] = [0, 1].map(|end| span[end].as_u64().unwrap() as usize);
            String::from_utf16(&units[start..end]).unwrap()
        };
        let [first, second] = [0, 1].map(|index| &answer["derivations"][index]);
        assert_eq!(slice(&first["steps"][0]["span"]), "∅, λ𝑥. 𝑥 ⇓ _, _, _ by ?", "{odd:?}");
        assert_eq!(slice(&second["messages"][0]["labels"][0]["span"]), "77", "{odd:?}");
    }
}
