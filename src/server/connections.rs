//! Accepting connections, timing slow clients out, and closing without losing a request.

use std::io::{self, ErrorKind, IoSlice};
use std::net::SocketAddr;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::Router;
use axum::http::{HeaderValue, header};
use axum::response::Response;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::{TcpListener, TcpSocket, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Sleep, sleep};

use super::Service;

/// Bounds the memory for heads and bodies. Further connections wait in the kernel's backlog.
const MAX_CONNECTIONS: usize = 4096;
const BACKLOG: u32 = 4096;
const MAX_HEAD_BYTES: usize = 64 << 10;
/// Accepting fails while the process is out of file descriptors; trying again at once would spin.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);
/// An idle connection may have a request on its way, so it is not closed at once.
const LAST_CALL: Duration = Duration::from_millis(250);

pub(super) fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4()? } else { TcpSocket::new_v6()? };
    // On Windows this option would let another program take the port.
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    socket.listen(BACKLOG)
}

/// The open connections.
pub(super) struct Connections {
    router: Router,
    client_time: Duration,
    is_draining: Arc<AtomicBool>,
    shutdown: GracefulShutdown,
}

/// Serves connections until `stop`, and then closes the listener.
pub(super) async fn accept_until(
    stop: impl Future<Output = ()>,
    listener: TcpListener,
    router: Router,
    service: &Service,
) -> Connections {
    let connections = Connections::new(router, service.config.ceilings.client_time);
    let (mut stop, places) = (pin!(stop), Arc::new(Semaphore::new(MAX_CONNECTIONS)));
    loop {
        let next = async { (Arc::clone(&places).acquire_owned().await, listener.accept().await) };
        tokio::select! {
            () = &mut stop => break,
            (place, accepted) = next => match accepted {
                Ok((stream, _)) => connections.serve(stream, place.ok()),
                Err(cause) if cause.kind() == ErrorKind::ConnectionAborted => {}
                Err(cause) => {
                    service.log.write(format!("cannot accept a connection: {cause}"));
                    sleep(ACCEPT_PAUSE).await;
                }
            },
        }
    }
    // Clients in the backlog believe that they are connected, and may have sent their requests.
    if let Ok(listener) = listener.into_std() {
        for stream in listener.incoming().take(BACKLOG as usize).map_while(Result::ok) {
            if let Ok(stream) = stream.set_nonblocking(true).and_then(|()| stream.try_into()) {
                connections.serve(stream, None);
            }
        }
    }
    connections
}

impl Connections {
    fn new(router: Router, client_time: Duration) -> Self {
        let is_draining = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&is_draining);
        let announce_closing = move |mut response: Response| {
            if flag.load(Ordering::Relaxed) {
                response
                    .headers_mut()
                    .insert(header::CONNECTION, HeaderValue::from_static("close"));
            }
            std::future::ready(response)
        };
        let router = router.layer(axum::middleware::map_response(announce_closing));
        Self { router, client_time, is_draining, shutdown: GracefulShutdown::new() }
    }

    fn serve(&self, stream: TcpStream, place: Option<OwnedSemaphorePermit>) {
        // Without this option the connection is only slower.
        let _ = stream.set_nodelay(true);
        let stream = ImpatientStream { stream, patience: self.client_time, deadline: None };
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(self.client_time)
            .max_header_size(MAX_HEAD_BYTES)
            .max_buf_size(MAX_HEAD_BYTES)
            .serve_connection(TokioIo::new(stream), TowerToHyperService::new(self.router.clone()));
        let connection = self.shutdown.watch(connection);
        tokio::spawn(async move {
            // A connection that breaks is its client's concern.
            let _ = connection.await;
            drop(place);
        });
    }

    /// Waits until every request that has begun is answered. The timeouts bound how long that takes.
    pub(super) async fn drain(self) {
        self.is_draining.store(true, Ordering::Relaxed);
        if self.shutdown.count() > 0 {
            sleep(LAST_CALL).await;
        }
        self.shutdown.shutdown().await;
    }
}

/// A stream whose writes fail when the client is too slow to take an answer.
struct ImpatientStream {
    stream: TcpStream,
    patience: Duration,
    /// Runs from the first write that has to wait until the flush that ends the answer.
    deadline: Option<Pin<Box<Sleep>>>,
}

impl AsyncRead for ImpatientStream {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for ImpatientStream {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let written = Pin::new(&mut self.stream).poll_write_vectored(context, slices);
        if written.is_ready() {
            return written;
        }
        let patience = self.patience;
        ready!(
            self.deadline.get_or_insert_with(|| Box::pin(sleep(patience))).as_mut().poll(context)
        );
        Poll::Ready(Err(ErrorKind::TimedOut.into()))
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.deadline = None;
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
