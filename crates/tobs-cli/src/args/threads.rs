//! `--threads`.

use std::thread;

use crate::failure::Failure;

/// More threads than this for each core only cost memory.
const THREADS_PER_CORE: usize = 16;

#[derive(clap::Args, Default)]
#[command(next_help_heading = None)]
pub(crate) struct ThreadArgs {
    /// The number of threads; the output is the same on any number [default: one a core]
    #[arg(long, value_name = "N", value_parser = count, allow_negative_numbers = true)]
    threads: Option<usize>,
}

impl ThreadArgs {
    /// Starts the threads for `questions` questions. This thread is one of them, so one question starts none.
    pub(crate) fn start(&self, questions: usize) -> Result<(), Failure> {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = match self.threads {
            _ if questions <= 1 => 1,
            Some(threads) => threads.min(THREADS_PER_CORE * cores()),
            None => cores(),
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.min(questions.max(1))).use_current_thread();
        pool.build_global().map_err(|error| Failure::input(format!("cannot start threads: {error}; lower --threads")))
    }
}

pub(super) fn count(text: &str) -> Result<usize, &'static str> {
    text.trim().parse().ok().filter(|&count| count > 0).ok_or("give a whole number above 0")
}
