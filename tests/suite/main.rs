//! The integration tests. They are one binary, because each binary takes long to link.

mod baseline;
mod cases;
mod check;
mod command_cases;
mod config;
mod corpus;
mod details;
mod dialects;
mod embedded;
mod engines;
mod evaluation;
mod explain;
mod file_safety;
mod fixes;
mod format;
mod formats;
mod generated;
mod init;
#[cfg(target_os = "linux")]
mod interruptions;
mod layout;
mod limits;
mod model;
#[cfg(target_os = "linux")]
mod packaging;
mod portable;
mod properties;
mod readme;
mod released_api;
mod released_files;
mod run;
mod support;
mod vocabularies;
mod wildcards;
mod witness;
