//! `adjudge serve`: the workbench. The server keeps no state, since each question carries the whole text.

mod answer;
mod assets;
mod http;
mod offsets;
mod worker;

use crate::input::Input;
use crate::output::{Output, Status};
use http::{Code, Connection, Head, JSON, Response};
use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

/// How many of each there may be at once.
const CONNECTIONS: usize = 128;
const WORKERS: usize = 6;

#[derive(clap::Args)]
pub struct Options {
    /// A file to open; it is read once, and never written
    file: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 7117)]
    port: u16,
    /// How long one request may take
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..=3600))]
    timeout: u64,
    /// Answer the question on standard input, for a server
    #[arg(long, hide = true)]
    worker: bool,
}

pub fn serve(options: &Options, out: &mut Output, err: &mut Output) -> Status {
    if options.worker {
        return worker::work(out);
    }
    let input = options.file.as_deref().map(Input::read);
    let file = match &input {
        Some(input @ Input { source: Err(error), .. }) => return input.refuse(error, err),
        Some(Input { name, source: Ok(source) }) => Some((&name[..], source.written())),
        None => None,
    };
    let started = TcpListener::bind((Ipv4Addr::LOCALHOST, options.port))
        .and_then(|listener| Ok((listener.local_addr()?.port(), listener, std::env::current_exe()?)));
    let (port, listener, program) = match started {
        Ok(started) => started,
        Err(error) => {
            match error.kind() {
                ErrorKind::AddrInUse => err.line(format_args!("error: port {} is in use", options.port)),
                _ => err.line(format_args!("error: cannot serve on port {}: {error}", options.port)),
            }
            err.line("help: choose another with `--port N`; `--port 0` takes any that is free");
            return Status::Trouble;
        }
    };
    let server = Server {
        port,
        program,
        patience: Duration::from_secs(options.timeout),
        library: assets::library(file).to_string(),
        connections: Seats(AtomicUsize::new(CONNECTIONS)),
        workers: Seats(AtomicUsize::new(WORKERS)),
    };
    out.line(format_args!("The workbench is at http://127.0.0.1:{port}/ (Ctrl-C stops it)"));
    out.flush();
    server.listen(&listener)
}

struct Server {
    port: u16,
    program: PathBuf,
    patience: Duration,
    library: String,
    connections: Seats,
    workers: Seats,
}

impl Server {
    fn listen(&self, listener: &TcpListener) -> ! {
        thread::scope(|scope| {
            loop {
                // While every seat is taken, clients wait in the system's queue.
                let Some((seat, (socket, _))) =
                    self.connections.take().and_then(|seat| Some((seat, listener.accept().ok()?)))
                else {
                    thread::sleep(Duration::from_millis(20));
                    continue;
                };
                // A thread that cannot start, or that panics, costs its own connection and no more.
                let _ = thread::Builder::new().spawn_scoped(scope, move || {
                    self.attend(socket);
                    drop(seat);
                });
            }
        })
    }

    fn attend(&self, socket: TcpStream) {
        let mut connection = Connection::new(socket, self.patience);
        if connection.is_used() {
            let (Ok(response) | Err(response)) = self.response(&mut connection);
            // A client that has gone needs no answer.
            let _ = connection.respond(response);
        }
    }

    fn response(&self, connection: &mut Connection) -> Result<Response, Response> {
        let head = connection.head()?;
        self.admit(&head)?;
        match (&head.method[..], &head.path[..]) {
            ("GET", "/library") => Ok(Response::ok(JSON, &self.library[..])),
            ("GET", path) => {
                assets::file(path).ok_or(Response::refusal(Code::NotFound, "there is no such page"))
            }
            ("POST", "/ask") => self.ask(&head, connection),
            _ => Err(Response::refusal(Code::MethodNotAllowed, "that method is not allowed here")),
        }
    }

    /// Another site can reach this port through the user's browser: under its own name, by pointing that at
    /// 127.0.0.1, which `Host` gives away; or under ours, which `Origin` does.
    fn admit(&self, head: &Head) -> Result<(), Response> {
        let host = head.field("host")?.unwrap_or_default();
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        let is_ours = matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string();
        if is_ours && head.field("origin")?.is_none_or(|origin| origin.strip_prefix("http://") == Some(host))
        {
            return Ok(());
        }
        let why = format!("the workbench answers only its own page, at http://127.0.0.1:{}/", self.port);
        Err(Response::refusal(Code::Forbidden, why))
    }

    fn ask(&self, head: &Head, connection: &mut Connection) -> Result<Response, Response> {
        // No form can send this type, even in a browser that leaves out `Origin`.
        if head.field("content-type")?.and_then(|value| value.split(';').next()) != Some(JSON) {
            return Err(Response::refusal(Code::UnsupportedMediaType, "a question must be JSON"));
        }
        let question = connection.body(head)?;
        let busy = Response::refusal(Code::ServiceUnavailable, "the server is busy with other texts");
        let _seat = self.workers.take().ok_or(busy)?;
        worker::ask(&self.program, question, self.patience, || connection.is_abandoned()).map_err(|error| {
            let why = format!("cannot run adjudge ({error}); start `adjudge serve` again");
            Response::refusal(Code::InternalServerError, why)
        })
    }
}

/// How many more of something there may be.
struct Seats(AtomicUsize);

/// One of them, which is given back when dropped.
struct Seat<'s>(&'s Seats);

impl Seats {
    fn take(&self) -> Option<Seat<'_>> {
        let taken = self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |free| free.checked_sub(1));
        taken.ok().map(|_| Seat(self))
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.0.0.fetch_add(1, Ordering::Relaxed);
    }
}
