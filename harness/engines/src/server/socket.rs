//! A TCP or TLS stream on which a whole reply has a deadline and a greatest size.

use std::fmt;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::sync::Arc;
use std::time::{Duration, Instant};

use cydiff_core::Failure;
use cydiff_model::limits::REPLY_BYTES;
use rustls::pki_types::ServerName;
use rustls::{ClientConfig, ClientConnection, RootCertStore};

use crate::{no_answer, too_large};

const CONNECT_TIME: Duration = Duration::from_secs(5);
/// The server is told the time-out too, and this leaves it time to say that it has passed.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Clone, Debug)]
pub(crate) struct Endpoint {
    pub host: String,
    pub port: u16,
    pub tls: bool,
}

impl Endpoint {
    pub fn is_listening(&self) -> bool {
        self.dial().is_ok()
    }

    fn dial(&self) -> io::Result<TcpStream> {
        let mut stream = Err(ErrorKind::AddrNotAvailable.into());
        for address in (&*self.host, self.port).to_socket_addrs()? {
            stream = stream.or_else(|_| TcpStream::connect_timeout(&address, CONNECT_TIME));
        }
        stream
    }

    /// Trusts the system's roots, or those that `SSL_CERT_FILE` names.
    fn secure(&self) -> io::Result<ClientConnection> {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
        // The other provider takes minutes to build.
        #[allow(deprecated)]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let builder = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(io::Error::other)?;
        let config = builder.with_root_certificates(roots).with_no_client_auth();
        let name = ServerName::try_from(self.host.clone()).map_err(io::Error::other)?;
        ClientConnection::new(Arc::new(config), name).map_err(io::Error::other)
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.host, self.port)
    }
}

pub(crate) struct Socket {
    stream: TcpStream,
    tls: Option<ClientConnection>,
    pub timeout: Duration,
    deadline: Instant,
    received: usize,
}

impl Socket {
    pub fn connect(endpoint: &Endpoint, timeout: Duration) -> io::Result<Self> {
        let stream = endpoint.dial()?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(timeout + GRACE))?;
        stream.set_write_timeout(Some(timeout + GRACE))?;
        let tls = endpoint.tls.then(|| endpoint.secure()).transpose()?;
        Ok(Self { stream, tls, timeout, deadline: Instant::now(), received: 0 })
    }

    /// Sends a request, and starts the clock for its reply.
    pub fn send(&mut self, request: &[u8]) -> Result<(), Failure> {
        (self.deadline, self.received) = (Instant::now() + self.timeout + GRACE, 0);
        let sent = match &mut self.tls {
            Some(tls) => {
                let mut stream = rustls::Stream::new(tls, &mut self.stream);
                stream.write_all(request).and_then(|()| stream.flush())
            }
            None => self.stream.write_all(request),
        };
        sent.map_err(|error| self.breakdown(error))
    }

    /// Why sending or receiving failed.
    pub fn breakdown(&self, error: impl fmt::Display) -> Failure {
        Failure::Breakdown(if self.received > REPLY_BYTES {
            too_large()
        } else if Instant::now() >= self.deadline {
            no_answer(self.timeout)
        } else {
            format!("the connection was lost: {error}")
        })
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if self.received > REPLY_BYTES || Instant::now() >= self.deadline {
                return Err(ErrorKind::TimedOut.into());
            }
            let read = match &mut self.tls {
                Some(tls) => rustls::Stream::new(tls, &mut self.stream).read(buffer),
                None => self.stream.read(buffer),
            };
            match read.as_ref().map_err(io::Error::kind) {
                // Ctrl-C ends a run between cases, not in the middle of one.
                Err(ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
                _ => return read.inspect(|length| self.received += length),
            }
        }
    }
}
