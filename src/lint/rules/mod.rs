//! Declares a module for each row of the table of rules.
//!
//! Each module has a constant `DOCS`, and a function `check` unless its row ends in `-`. rustfmt does not see modules
//! that a macro declares, so format them with `cargo fmt -- src/lint/rules/*/*.rs`.

use super::diagnostics::Diagnostics;
use super::rule_docs::RuleDocs;
use crate::diagnostic::{Rule, rule_table};
use crate::semantic::Model;

pub type Check = fn(&Model, &mut Diagnostics);

macro_rules! optional_check {
    (-, $check:path) => {
        None
    };
    ($needs:tt, $check:path) => {
        Some($check)
    };
}

macro_rules! declare_modules {
    ($(
        $variant:ident $name:literal $folder:ident::$module:ident
        $level:ident $priority:literal $validity:ident $fix:ident $needs:tt;
    )*) => {
        // A folder can be declared only once in a module, so each rule gets an outer module of its own.
        // The folder is private there, so one rule cannot import another.
        $(
            #[path = "."]
            mod $module {
                mod $folder {
                    pub mod $module;
                }

                pub const DOCS: super::RuleDocs = $folder::$module::DOCS;
                pub const CHECK: Option<super::Check> = optional_check!($needs, $folder::$module::check);
            }
        )*

        pub fn docs(rule: Rule) -> RuleDocs {
            match rule {
                $(Rule::$variant => $module::DOCS,)*
            }
        }

        /// `None` for a rule that the parser, the lowering or the engine reports.
        pub fn check_function(rule: Rule) -> Option<Check> {
            match rule {
                $(Rule::$variant => $module::CHECK,)*
            }
        }
    };
}

rule_table!(declare_modules);
