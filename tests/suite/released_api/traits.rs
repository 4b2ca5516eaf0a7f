//! The traits that the released types implement. These checks fail at compile time.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use serde::Serialize;
use sparqlint::editor::{
    Action, ActionKind, Completion, CompletionKind, Fold, Heading, HeadingKind, Hint, Reference, RenameError,
    Signature, TokenKind,
};
use sparqlint::run::{self, Endpoint, Event, Header, Options, Outcome, Report, Semantics, Shape, Term, Trace};
use sparqlint::{
    Analysis, Baseline, Config, ConfigCache, ConfigError, DataSummary, DecodeError, Diagnostic, Dialect, Documentation,
    Edit, Encoding, Fix, Fixed, Fixes, FormatError, FormatOptions, Host, Indent, InvalidSetting, KeywordCase, Label,
    Level, LineIndex, Position, Query, Rule, Settings, Severity, Source, Span, Target, UnknownRule, Verdict,
    Vocabularies, explain, report,
};

/// Requires each type to have the bounds, and those that every released type has.
macro_rules! implement {
    ([$($bounds:tt)*] $($type:ty),+) => {
        const _: () = {
            const fn check<T: Debug + Send + Sync + Unpin + 'static + $($bounds)*>() {}
            $(check::<$type>();)+
        };
    };
}

implement!([Sized] Analysis, Fixed, Event<'static>);
implement!([Clone] LineIndex<'static>, Settings, Options, Header, Report, Trace, Outcome);
implement!([Clone + Eq] Source, Diagnostic, Label, Fix, Edit, Documentation, Action, Completion, Hint, Heading, Shape);
implement!([Copy + Eq] Encoding, Verdict, Fixes, ActionKind, TokenKind, CompletionKind, HeadingKind);
implement!([Copy + Ord] Span, Position, Severity, Rule, Fold, Reference);
implement!([Clone + Eq + Hash] Span, Rule, Term);
implement!([Default] Span, Encoding, Source, Settings, Config, Options, Report);
implement!([Serialize] Position, Severity, Verdict);
implement!([Display] Rule, Term);
implement!([From<String> + for<'a> From<&'a str>] Source);
implement!([Copy + Eq + FromStr<Err = InvalidSetting>] Target, Dialect, Level, Semantics);
implement!([FromStr<Err = InvalidSetting>] Header);
implement!([FromStr<Err = UnknownRule>] Rule);
implement!([Error + Clone + Eq] DecodeError, InvalidSetting, UnknownRule, ConfigError, RenameError);
implement!([Error] run::Error);
implement!([UnwindSafe + RefUnwindSafe] Analysis, Fixed, Settings, Config, Source, Diagnostic, Report, Term);
implement!([UnwindSafe + RefUnwindSafe] DecodeError, InvalidSetting, UnknownRule, ConfigError, RenameError, run::Error);
implement!([Sized] report::Writer<Vec<u8>>);
implement!([Default] Baseline, ConfigCache);
implement!([Default + Eq] DataSummary);
implement!([Copy] Host, Query<'static>);
implement!([Copy + Default] report::Options, explain::Options);
implement!([Copy + Default + Eq] FormatOptions, report::Format, explain::Format);
implement!([Copy + Eq] Indent);
implement!([Copy + Eq + FromStr<Err = InvalidSetting>] KeywordCase);
implement!([Clone + Eq] Signature);
implement!([Clone + Display + FromStr<Err = InvalidSetting>] Endpoint);
implement!([Error + Clone + Eq] FormatError);
implement!([UnwindSafe + RefUnwindSafe] Baseline, ConfigCache, DataSummary, Vocabularies, FormatError, Host, Endpoint);
