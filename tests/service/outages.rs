//! With the database down or the disk full, saving fails clearly, planning goes on, and the server recovers by itself.

use std::net::{Shutdown, TcpListener, TcpStream};
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::{fs, io, thread};

use tempfile::TempDir;

use crate::databases::{Postgres, postgres_server, psql, run, sqlite_in, unique_name};
use crate::harness::{Api, Server, TOUR, serve, short_loop, wait_for};

fn assert_saving_fails_and_planning_goes_on(server: &Server, code: &str) {
    // A full disk may still have room in the pages that are written already.
    let refusal = (0..1000).map(|_| server.try_to_save()).find(|reply| reply.status != 201).unwrap();
    refusal.problem(503, code);
    server.post("/v1/tours", &short_loop()).json(200);
    server.get("/health").json(200);
}

fn assert_recovers(server: &Server) {
    wait_for("saving to work again", || (server.try_to_save().status == 201).then_some(()));
    server.finished_tour(&server.submit(&short_loop()));
}

#[test]
fn sqlite_that_cannot_be_created_or_is_damaged() {
    for obstacle in ["data", "data/tours.sqlite"] {
        let folder = TempDir::new().unwrap();
        let obstacle = folder.path().join(obstacle);
        fs::create_dir_all(obstacle.parent().unwrap()).unwrap();
        fs::write(&obstacle, "Neither a folder nor a database").unwrap();
        let server = serve(&[("DATABASE", &sqlite_in(&folder.path().join("data")))]);
        assert_saving_fails_and_planning_goes_on(&server, "database_unavailable");
        server.post("/v1/jobs", &short_loop()).problem(503, "database_unavailable");
        assert_eq!(server.get("/health").json(200)["database_up"], false);

        assert_eq!(fs::read_to_string(&obstacle).unwrap(), "Neither a folder nor a database");
        fs::remove_file(obstacle).unwrap();
        assert_recovers(&server);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn sqlite_that_may_not_grow() {
    use rustix::process::{Pid, Resource, Rlimit, getrlimit, prlimit};

    let server = serve(&[]);
    let saved = server.save();
    let usual = getrlimit(Resource::Fsize);
    let limit_files = |limit| prlimit(Some(Pid::from_child(&server.process)), Resource::Fsize, limit).unwrap();
    limit_files(Rlimit { current: Some(200_000), ..usual });
    assert_saving_fails_and_planning_goes_on(&server, "database_full");
    assert_eq!(server.get(&saved).json(200), *TOUR);
    limit_files(usual);
    assert_recovers(&server);
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn sqlite_on_a_full_disk() {
    let disk = SmallDisk::mount();
    disk.assert_survives_filling(&sqlite_in(disk.path()));
}

#[test]
#[ignore = "needs PostgreSQL, and root to mount a small disk"]
fn postgres_on_a_full_disk() {
    let (disk, tablespace) = (SmallDisk::mount(), unique_name());
    run(Command::new("chown").arg("postgres").arg(disk.path()));
    psql(&format!("CREATE TABLESPACE {tablespace} LOCATION '{}'", disk.path().display()));
    // FILE_COPY, so that the database is on the disk before that fills.
    let database = Postgres::create(&format!("TABLESPACE {tablespace} STRATEGY FILE_COPY"));
    disk.assert_survives_filling(&database.url());
    psql(&format!("DROP DATABASE {} WITH (FORCE)", database.name));
    psql(&format!("DROP TABLESPACE {tablespace}"));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn postgres_that_is_down_at_the_start_and_later() {
    let line = Line::to(postgres_server().rsplit_once('@').unwrap().1.to_owned());
    let url = format!("postgres://postgres:s3cret@{}/{}", line.address, Postgres::create("").name);
    let server = serve(&[("DATABASE", &url)]);
    assert_saving_fails_and_planning_goes_on(&server, "database_unavailable");
    line.mend();
    assert_recovers(&server);

    let (saved, job) = (server.save(), server.submit(&short_loop()));
    line.cut();
    assert_saving_fails_and_planning_goes_on(&server, "database_unavailable");
    server.get(&saved).problem(503, "database_unavailable");
    server.await_metric("veloop_database_up 0");
    line.mend();
    assert_recovers(&server);
    assert_eq!(server.get(&saved).json(200), *TOUR);
    server.finished_tour(&job);
    assert!(server.log().contains("the database is unavailable") && !server.log().contains("s3cret"));
}

struct SmallDisk(TempDir);

impl SmallDisk {
    fn mount() -> Self {
        let folder = TempDir::new().unwrap();
        run(Command::new("mount").args(["-t", "tmpfs", "-o", "size=16m", "tmpfs"]).arg(folder.path()));
        Self(folder)
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn assert_survives_filling(&self, database: &str) {
        let server = serve(&[("DATABASE", database)]);
        let saved = server.save();
        let ballast = self.path().join("ballast");
        assert_eq!(fs::write(&ballast, vec![1; 16 << 20]).unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_saving_fails_and_planning_goes_on(&server, "database_full");
        assert_eq!(server.get(&saved).json(200), *TOUR);
        fs::remove_file(ballast).unwrap();
        assert_recovers(&server);
    }
}

impl Drop for SmallDisk {
    fn drop(&mut self) {
        let _ = Command::new("umount").arg("--lazy").arg(self.path()).status();
    }
}

/// A relay to the database, which other tests share and which therefore cannot be stopped. It begins cut.
struct Line {
    address: String,
    /// `None` while it is cut.
    connections: Arc<Mutex<Option<Vec<TcpStream>>>>,
}

impl Line {
    fn to(target: String) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let line = Self { address: listener.local_addr().unwrap().to_string(), connections: Arc::default() };
        let connections = line.connections.clone();
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                if let Some(open) = connections.lock().unwrap().as_mut() {
                    let database = TcpStream::connect(&target).unwrap();
                    Self::forward(&client, &database);
                    Self::forward(&database, &client);
                    open.push(client);
                }
            }
        });
        line
    }

    fn forward(from: &TcpStream, to: &TcpStream) {
        let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
        thread::spawn(move || {
            let _ = io::copy(&mut from, &mut to);
            to.shutdown(Shutdown::Both)
        });
    }

    fn cut(&self) {
        for connection in self.connections.lock().unwrap().take().unwrap() {
            let _ = connection.shutdown(Shutdown::Both);
        }
    }

    fn mend(&self) {
        *self.connections.lock().unwrap() = Some(Vec::new());
    }
}
