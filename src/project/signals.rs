//! Makes a signal that would end the process wait until the files that are being written are whole.
//!
//! Only the command installs handlers. In another program, a [`Writing`] has no effect.

use std::ffi::c_int;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, PoisonError};

use signal_hook::low_level;
#[cfg(feature = "cli")]
use signal_hook::{consts, flag};

/// The signals that are deferred, apart from Ctrl-C. A write past the limit on the size of files raises SIGXFSZ.
#[cfg(all(feature = "cli", unix))]
const TERMINATION: &[c_int] = &[consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT, consts::SIGXFSZ];
#[cfg(all(feature = "cli", not(unix)))]
const TERMINATION: &[c_int] = &[consts::SIGTERM];
/// A shell reports a process that a signal ended as this plus the number of the signal.
const SIGNAL_EXIT_BASE: c_int = 128;

// A handler sets `RECEIVED` and then reads `IS_IDLE`. A writer does the opposite, so one of them sees the other.
/// The number of a signal that has come, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
/// Whether no file is being written, so that a handler may end the process at once.
static IS_IDLE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
/// The number of files that are being written.
static WRITERS: Mutex<usize> = Mutex::new(0);
static WRITE_ENDED: Condvar = Condvar::new();

/// Makes Ctrl-C and the other signals that end a process wait for each [`Writing`].
#[cfg(feature = "cli")]
pub fn defer_all() -> std::io::Result<()> {
    defer(&[&[consts::SIGINT], TERMINATION].concat())
}

/// The same for a command that handles Ctrl-C itself.
#[cfg(all(feature = "cli", feature = "run"))]
pub fn defer_termination() -> std::io::Result<()> {
    defer(TERMINATION)
}

#[cfg(feature = "cli")]
fn defer(signals: &[c_int]) -> std::io::Result<()> {
    let ignored = ignored_signals().unwrap_or(0);
    for &signal in signals.iter().filter(|signal| ignored & (1 << (**signal - 1)) == 0) {
        flag::register_usize(signal, Arc::clone(&RECEIVED), signal as usize)?;
        if can_end_by_signal() {
            flag::register_conditional_default(signal, Arc::clone(&IS_IDLE))?;
        } else {
            flag::register_conditional_shutdown(signal, SIGNAL_EXIT_BASE + signal, Arc::clone(&IS_IDLE))?;
        }
    }
    Ok(())
}

/// A bit for each signal that must stay ignored, as SIGHUP under `nohup`. Only Linux tells this without unsafe code.
#[cfg(feature = "cli")]
fn ignored_signals() -> Option<u128> {
    if !cfg!(target_os = "linux") {
        return None;
    }
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    u128::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
}

/// While one exists, a signal does not end the process. A thread must not hold two.
#[must_use]
pub struct Writing(());

impl Writing {
    /// After a signal, no new write starts: this waits for the other writers, and the process ends.
    pub fn start() -> Self {
        let mut writers = lock_writers();
        IS_IDLE.store(false, SeqCst);
        if RECEIVED.load(SeqCst) != 0 {
            writers = wait_for_none(writers);
            end_if_signaled();
        }
        *writers += 1;
        Self(())
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        let mut writers = lock_writers();
        *writers -= 1;
        if *writers == 0 {
            IS_IDLE.store(true, SeqCst);
            end_if_signaled();
            WRITE_ENDED.notify_all();
        }
    }
}

/// Ends the process as soon as no file is being written.
#[cfg(all(feature = "cli", feature = "run"))]
pub fn exit_after_writes(code: i32) -> ! {
    let _no_new_writers = wait_for_none(lock_writers());
    std::process::exit(code)
}

fn lock_writers() -> MutexGuard<'static, usize> {
    WRITERS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn wait_for_none(writers: MutexGuard<'static, usize>) -> MutexGuard<'static, usize> {
    WRITE_ENDED.wait_while(writers, |count| *count > 0).unwrap_or_else(PoisonError::into_inner)
}

fn end_if_signaled() {
    let signal = RECEIVED.load(SeqCst) as c_int;
    if signal == 0 {
        return;
    }
    if can_end_by_signal() {
        let _ = low_level::emulate_default_handler(signal);
    }
    low_level::exit(SIGNAL_EXIT_BASE + signal);
}

/// If the signal itself ends the process, a shell stops its script too. The first process of a container is immune.
fn can_end_by_signal() -> bool {
    cfg!(unix) && std::process::id() != 1
}
