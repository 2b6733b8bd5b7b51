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

use crate::patience::{GLANCE, Patience, abandoned};
use crate::{no_answer, too_large};

const CONNECT_TIME: Duration = Duration::from_secs(5);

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
    pub patience: Patience,
    /// The server is told the time-out too, and this leaves it time to say that it has passed.
    pub grace: Duration,
    sent: Instant,
    received: usize,
}

impl Socket {
    pub fn connect(endpoint: &Endpoint, patience: Patience) -> io::Result<Self> {
        let (mut stream, grace) = (endpoint.dial()?, Duration::from_secs(1));
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(patience.timeout + grace))?;
        let mut tls = endpoint.tls.then(|| endpoint.secure()).transpose()?;
        if let Some(tls) = &mut tls {
            stream.set_read_timeout(Some(CONNECT_TIME))?;
            tls.complete_io(&mut stream)?;
        }
        stream.set_read_timeout(Some(GLANCE))?;
        Ok(Self { stream, tls, patience, grace, sent: Instant::now(), received: 0 })
    }

    fn is_late(&self) -> bool {
        self.sent.elapsed() >= self.patience.timeout + self.grace
    }

    /// Sends a request, and starts the clock for its reply.
    pub fn send(&mut self, request: &[u8]) -> Result<(), Failure> {
        (self.sent, self.received) = (Instant::now(), 0);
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
        if self.patience.gives_up(self.sent) {
            return abandoned();
        }
        Failure::Breakdown(if self.received > REPLY_BYTES {
            too_large()
        } else if self.is_late() {
            no_answer(self.patience.timeout)
        } else {
            format!("the connection was lost: {error}")
        })
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if self.received > REPLY_BYTES || self.is_late() || self.patience.gives_up(self.sent) {
                return Err(ErrorKind::TimedOut.into());
            }
            let read = match &mut self.tls {
                Some(tls) => rustls::Stream::new(tls, &mut self.stream).read(buffer),
                None => self.stream.read(buffer),
            };
            match read.as_ref().map_err(io::Error::kind) {
                Err(ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
                // This is how Windows says that a glance's time has passed.
                Err(ErrorKind::TimedOut) if cfg!(windows) => {}
                _ => return read.inspect(|length| self.received += length),
            }
        }
    }
}
