//! The disk: configuration files, baselines, finding the files to check, and reading and replacing files.

#[cfg(feature = "cli")]
mod backup;
pub mod baseline;
pub mod config;
pub mod config_cache;
mod config_error;
pub mod content;
#[cfg(feature = "cli")]
pub mod discovery;
pub mod files;
#[cfg(feature = "cli")]
pub mod hosts;
#[cfg(feature = "cli")]
pub mod other_files;
#[cfg(feature = "cli")]
pub mod overwrite;
pub mod paths;
#[cfg(feature = "rdf")]
mod rdf_files;
#[cfg(any(feature = "cli", feature = "run"))]
mod replace;
#[cfg(any(feature = "cli", feature = "run"))]
pub mod signals;
#[cfg(feature = "cli")]
pub mod wildcards;
#[cfg(feature = "cli")]
pub mod workspace;
