//! `bolt://` and `falkordb://` on servers that misbehave.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::thread;
use std::time::Duration;

use cydiff_core::Failure;

use crate::{assert_contains, breakdown, open, spec, why_unreachable};

/// Serves so many connections, and gives the port. With no answer, it hangs up.
fn serve(connections: usize, answer: fn(&str) -> Option<&'static str>) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    thread::spawn(move || {
        // Later connections are closed at once. The port stays ours, so no stranger can take it.
        for mut stream in listener
            .incoming()
            .flatten()
            .enumerate()
            .filter_map(|(number, stream)| (number < connections).then_some(stream))
        {
            let mut request = [0; 4096];
            while let Ok(length @ 1..) = stream.read(&mut request)
                && let Some(reply) = answer(&String::from_utf8_lossy(&request[..length]))
                && stream.write_all(reply.as_bytes()).is_ok()
            {}
        }
    });
    port
}

fn falkordb(request: &str) -> Option<&'static str> {
    let replies = [("hang", ""), ("garble", "?\r\n"), ("misfit", "*2\r\n:1\r\n:2\r\n")];
    let reply = replies.iter().find(|(word, _)| request.contains(word));
    (!request.contains("hang up")).then(|| reply.map_or("*1\r\n*0\r\n", |(_, reply)| reply))
}

#[test]
fn each_breakdown_is_described_and_reset_reconnects() {
    let mut spec = spec(&format!("falkordb://127.0.0.1:{}", serve(usize::MAX, falkordb)));
    spec.timeout = Duration::from_secs(1);
    let mut target = open(&spec);
    for (query, cause) in [
        ("hang up", "the connection was lost"),
        ("hang", "no answer within 1s"),
        ("garble", "a garbled reply"),
        ("misfit", "a garbled reply"),
    ] {
        assert_contains(&breakdown(&mut target, query), cause);
        target.reset().unwrap();
    }
}

#[test]
fn a_result_at_the_servers_cap_is_not_judged_and_a_runaway_query_is_mentioned() {
    let port = serve(usize::MAX, |request| match request {
        _ if request.contains("RESULTSET_SIZE") => Some("*2\r\n+RESULTSET_SIZE\r\n:1\r\n"),
        _ if request.contains("one row") => {
            Some("*3\r\n*1\r\n*2\r\n:1\r\n$1\r\nx\r\n*1\r\n*1\r\n*2\r\n:3\r\n:7\r\n*0\r\n")
        }
        _ => falkordb(request),
    });
    let mut spec = spec(&format!("falkordb://127.0.0.1:{port}"));
    spec.timeout = Duration::from_secs(1);
    let mut target = open(&spec);
    let Err(Failure::Unsupported(why)) = crate::run(&mut target, "one row") else { panic!() };
    assert_contains(&why, "RESULTSET_SIZE of 1");
    assert_contains(&breakdown(&mut target, "hang"), "may still be running the query");
}

#[test]
fn a_server_that_stays_down_is_unreachable() {
    let mut target = open(&spec(&format!("falkordb://127.0.0.1:{}", serve(1, falkordb))));
    breakdown(&mut target, "hang up");
    assert!(matches!(target.reset(), Err(Failure::Unreachable(_))));
}

#[test]
fn a_server_of_another_protocol_is_unreachable() {
    let port = serve(1, |_| Some("HTTP/1.1 400 Bad Request\r\n\r\n"));
    let cause = why_unreachable(&spec(&format!("bolt://127.0.0.1:{port}")));
    assert_contains(&cause, "does not speak Bolt");
}

#[test]
fn start_is_not_run_over_a_server_that_is_already_there() {
    let port = serve(0, falkordb);
    let yaml = format!("engines: {{a: {{engine: 'falkordb://127.0.0.1:{port}', start: 'true'}}}}");
    assert_contains(
        &why_unreachable(&crate::configured(&yaml, "a").unwrap()),
        "the port is in use",
    );
}
