//! The edits that fixes, rewrites and editor actions share. They keep comments, indentation and line endings.

mod aliases;
mod declarations;
mod regexes;
mod removal;
mod renames;
mod statements;

pub use aliases::{give_value, move_into_key, remove_key};
pub use declarations::{add_declaration, declare_prefix, remove_declaration};
pub use regexes::standard_regex;
pub use removal::{comment_lines, leave_comments, removal, remove};
pub use renames::replace_with;
pub use statements::{move_after, move_into_optional, separating_dot, separator, with_dot, with_leading_comments};
