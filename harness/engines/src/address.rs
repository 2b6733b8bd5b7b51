//! What `--engine` takes.

use cydiff_campaign::{Fault, StateFault};
use cydiff_model::closest;
use url::{Host, Url};

use crate::bundled;
use crate::server::Endpoint;

#[derive(Clone, Debug)]
pub(crate) enum Address {
    Reference,
    Optimized,
    Awkward(u64),
    /// With all of these faults at once.
    Faulty(Vec<&'static Fault>),
    FaultyState(&'static StateFault),
    Exec(Vec<String>),
    /// With the databases to test in, one for each job. None means the server's default.
    Bolt(Endpoint, Vec<String>),
    FalkorDb(Endpoint),
}

impl Address {
    /// `names` are those of `cydiff.yaml`, for the suggestion.
    pub fn parse<'a>(text: &str, names: impl Iterator<Item = &'a str>) -> Result<Self, String> {
        match text.split_once(':') {
            None if text == "reference" => Ok(Self::Reference),
            None if text == "optimized" => Ok(Self::Optimized),
            None if text == "awkward" => Ok(Self::Awkward(0)),
            None if bundled::NAMES.contains(&text) => Ok(Self::Exec(bundled::command(text))),
            Some(("awkward", seed)) => (seed.parse().map(Self::Awkward))
                .map_err(|_| format!("the seed in `{text}` is not a whole number")),
            Some(("faulty", name)) if let Some(fault) = StateFault::named(name) => {
                Ok(Self::FaultyState(fault))
            }
            Some(("faulty", names)) => {
                names.split(',').map(fault).collect::<Result<_, _>>().map(Self::Faulty)
            }
            Some(("exec", command)) => split_command(command).map(Self::Exec),
            // The text is not repeated, here or later: it may hold a password.
            Some(_) if text.contains(['@', '?']) => Err("an address cannot hold credentials or \
                options: put credentials in CYDIFF_USER and CYDIFF_PASSWORD"
                .into()),
            Some((_, rest)) if rest.starts_with("//") => Self::of_server(text),
            _ => Err(format!(
                "unknown engine `{text}`: expected reference, optimized, faulty:NAME, bolt://HOST, \
                 falkordb://HOST, exec:COMMAND or a name from cydiff.yaml{}",
                suggestion(
                    text,
                    names.chain(["reference", "optimized", "awkward"]).chain(bundled::NAMES)
                ),
            )),
        }
    }

    fn of_server(text: &str) -> Result<Self, String> {
        let url = Url::parse(text).map_err(|error| format!("`{text}` is no address: {error}"))?;
        let host = match url.host().ok_or_else(|| format!("`{text}` names no host"))? {
            Host::Ipv6(address) => address.to_string(),
            host => host.to_string(),
        };
        let endpoint = |port, tls| Endpoint { host, port: url.port().unwrap_or(port), tls };
        let path = url.path().trim_matches('/');
        match url.scheme() {
            scheme @ ("bolt" | "bolt+s") => {
                let mut databases: Vec<_> =
                    path.split(',').filter(|name| !name.is_empty()).map(str::to_owned).collect();
                databases.sort_by_key(|name| name.to_lowercase());
                databases.dedup_by_key(|name| name.to_lowercase());
                Ok(Self::Bolt(endpoint(7687, scheme == "bolt+s"), databases))
            }
            "falkordb" | "falkordb+s" if !path.is_empty() => {
                Err(format!("`{text}` names a graph, but cydiff makes graphs of its own"))
            }
            scheme @ ("falkordb" | "falkordb+s") => {
                Ok(Self::FalkorDb(endpoint(6379, scheme == "falkordb+s")))
            }
            scheme => Err(format!(
                "unknown scheme `{scheme}`: expected bolt, bolt+s, falkordb or falkordb+s"
            )),
        }
    }
}

fn fault(name: &str) -> Result<&'static Fault, String> {
    if StateFault::named(name).is_some() {
        return Err(format!("`{name}` is a fault of state, which is planted only alone"));
    }
    Fault::named(name).ok_or_else(|| {
        let names = Fault::all().map(Fault::name).chain(StateFault::all().map(StateFault::name));
        let hint = suggestion(name, names);
        format!("unknown fault `{name}`: `cydiff faults` lists them{hint}")
    })
}

/// Reads the `http` of an entry in `cydiff.yaml`.
pub(crate) fn http_endpoint(text: &str) -> Result<Endpoint, String> {
    let url = Url::parse(text).ok().filter(|url| url.scheme() == "http" || url.scheme() == "https");
    let endpoint = url.filter(|_| !text.contains(['@', '?'])).and_then(|url| {
        let host = url.host_str()?.trim_matches(['[', ']']).into();
        Some(Endpoint { host, port: url.port_or_known_default()?, tls: url.scheme() == "https" })
    });
    endpoint.ok_or_else(|| "`http` is an address such as http://localhost:2480".into())
}

fn suggestion<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> String {
    closest(word, known).map_or_else(String::new, |name| format!("; did you mean `{name}`?"))
}

/// Splits a command as a shell splits words.
pub(crate) fn split_command(command: &str) -> Result<Vec<String>, String> {
    match shlex::split(command) {
        None => Err(format!("the command `{command}` has an unclosed quote")),
        Some(words) if words.is_empty() => Err("the command is empty".into()),
        Some(words) => Ok(words),
    }
}
