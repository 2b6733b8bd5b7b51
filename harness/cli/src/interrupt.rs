//! Ctrl-C and SIGTERM.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

static RAISED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let raised = RAISED.clone();
    // If a handler cannot be set, the signal keeps its usual effect. Only Ctrl-C is taken as
    // impatience when it comes twice: `timeout` and others send SIGTERM twice as a matter of course.
    let _ = flag::register_conditional_default(SIGINT, raised.clone());
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register(signal, raised.clone());
    }
    raised
});

/// From the first call on, a signal raises this flag rather than ending the process, so that a long
/// command can stop and report. A second Ctrl-C ends the process at once.
pub fn flag() -> &'static AtomicBool {
    &FLAG
}

pub fn requested() -> bool {
    flag().load(Ordering::Relaxed)
}

/// As [`requested`], but it leaves the signals their usual effect.
pub fn was_raised() -> bool {
    RAISED.load(Ordering::Relaxed)
}
