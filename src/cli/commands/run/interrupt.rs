//! Ctrl-C during a run.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};

use crate::cli::exit::Exit;
use crate::project::signals;

/// The first Ctrl-C sets `stop`, so that the run ends and prints what it has. The second ends the process.
pub fn stop_on_interrupt(stop: Arc<AtomicBool>) -> io::Result<()> {
    signals::defer_termination()?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
    let (installed, wait_until_installed) = mpsc::channel::<()>();
    let task = async move {
        // The first poll of `listen` installs the handler. Dropping the sender then lets the run start.
        tokio::join!(biased; listen(&stop), async { drop(installed) });
    };
    std::thread::Builder::new().spawn(move || runtime.block_on(task))?;
    let _ = wait_until_installed.recv();
    Ok(())
}

async fn listen(stop: &AtomicBool) {
    while tokio::signal::ctrl_c().await.is_ok() {
        if stop.swap(true, Ordering::Relaxed) {
            signals::exit_after_writes(Exit::Incomplete as i32);
        }
    }
}
