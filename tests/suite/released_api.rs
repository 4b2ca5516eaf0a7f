//! Uses every public item of the releases 5625882 and 6c67115, so a change that would break a caller fails here.
//!
//! Type annotations pin the signatures. Add to these tests at each release, and never weaken them.
//! The wording of messages is not pinned.

mod analysis;
mod command;
mod editor;
mod embedded;
mod features;
mod format;
mod json;
mod output;
mod project;
mod rules;
mod run;
mod text;
mod traits;
