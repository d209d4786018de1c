//! Pausing by work done.
//!
//! Long computations are `async` functions that report their work to a [`Meter`]. Nothing here waits:
//! `async` only lets the compiler keep their state between turns. A turn ends after a fixed amount of
//! work, so the order of events is the same on every run.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

/// The work of one turn. A unit is about one visit of a literal, a few nanoseconds.
pub const TURN: u64 = if cfg!(test) { 200 } else { 100_000 };

/// The work done in the current turn.
#[derive(Clone, Default)]
pub struct Meter(Rc<Cell<u64>>);

impl Meter {
    /// Counts work, and pauses if that ends the turn.
    pub fn work(&self, units: usize) -> impl Future<Output = ()> {
        self.0.set(self.0.get() + units as u64);
        poll_fn(|_| if self.0.get() < TURN { Poll::Ready(()) } else { Poll::Pending })
    }
}

fn poll<T>(future: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    match future.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// Runs a computation to its end.
pub fn finish<T>(start: impl AsyncFnOnce(&Meter) -> T) -> T {
    let meter = Meter::default();
    let mut future = pin!(start(&meter));
    loop {
        meter.0.set(0);
        if let Some(result) = poll(future.as_mut()) {
            return result;
        }
    }
}

/// A computation that advances one turn at a time.
pub struct Job<T> {
    meter: Meter,
    future: Pin<Box<dyn Future<Output = T>>>,
}

impl<T> Job<T> {
    pub fn new<F: Future<Output = T> + 'static>(start: impl FnOnce(Meter) -> F) -> Self {
        let meter = Meter::default();
        Self { future: Box::pin(start(meter.clone())), meter }
    }

    /// Takes a turn and adds its work to `spent`. Work beyond a turn is paid off by sitting out later ones.
    /// Must not be called again once it has returned a result.
    pub fn turn(&mut self, spent: &mut u64) -> Option<T> {
        // The last turn may have overrun. If more than a whole turn is still owed, the computation pauses
        // again at once, so in the long run all jobs get the same work.
        let owed = self.meter.0.get().saturating_sub(TURN);
        self.meter.0.set(owed);
        let result = poll(self.future.as_mut());
        *spent += self.meter.0.get() - owed;
        result
    }
}
