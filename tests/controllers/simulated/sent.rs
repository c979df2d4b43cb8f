//! How a job ended.

pub(crate) struct Sent {
    /// The exit status.
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sent {
    #[track_caller]
    pub(crate) fn assert_done(&self) {
        assert_eq!(self.code, 0, "{}", self.stderr);
    }

    #[track_caller]
    pub(crate) fn assert_failed(&self, phrases: &[&str]) {
        let all = phrases.iter().all(|phrase| self.stderr.contains(phrase));
        assert!(
            self.code == 1 && all,
            "exit {}, wanted {phrases:?} in {}",
            self.code,
            self.stderr
        );
    }

    /// The line number that follows some words of the message.
    #[track_caller]
    pub(crate) fn number_after(&self, words: &str) -> usize {
        let (_, rest) = self.stderr.split_once(words).expect(&self.stderr);
        super::programs::leading_number(rest).expect(&self.stderr)
    }
}
