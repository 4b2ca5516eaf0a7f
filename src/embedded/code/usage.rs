//! Follows a string through its file, to see whether the program completes it and where it sends it.
//!
//! Variables are matched by name within a function or the file. That is crude, but a wrong match only adds silence.

use rustc_hash::FxHashSet;
use tree_sitter::Node;

use super::assembly::Changes;
use super::language::{Call, Shape, span_of, text_of};
use super::program::{Program, is_statement};
use crate::conventions::calls;
use crate::text::Span;

/// A string with more uses than this may be completed by any of the rest.
const MAX_STEPS: usize = 256;

pub struct Usage<'t> {
    pub changes: Changes<'t>,
    /// The calls that get the string as an argument.
    pub calls: Vec<Call<'t>>,
    /// Whether it also goes where it cannot be followed: it is returned, stored, or left for other files.
    pub escapes: bool,
}

/// An expression that holds the string, and whether text has been added before and after it on the way there.
#[derive(Clone, Copy)]
struct Step<'t> {
    node: Node<'t>,
    before: bool,
    after: bool,
}

struct Tracer<'p, 't> {
    program: &'p Program<'t>,
    usage: Usage<'t>,
    pending: Vec<Step<'t>>,
}

impl<'t> Usage<'t> {
    pub fn of(string: Node<'t>, changes: Changes<'t>, program: &Program<'t>) -> Self {
        let usage = Self { changes, calls: Vec::new(), escapes: false };
        let mut tracer = Tracer { program, usage, pending: vec![Step { node: string, before: false, after: false }] };
        let mut visited = FxHashSet::default();
        while let Some(step) = tracer.pending.pop() {
            if visited.len() == MAX_STEPS {
                tracer.finish(Step { before: true, after: true, ..step });
                break;
            }
            if visited.insert((step.node.id(), step.before, step.after)) {
                tracer.follow(step);
            }
        }
        tracer.usage
    }
}

impl<'t> Tracer<'_, 't> {
    fn follow(&mut self, step: Step<'t>) {
        let program = self.program;
        let Some((user, shape)) = user_of(step.node, program) else { return self.finish(step) };
        let holds = |node: Node| span_of(node).contains(span_of(step.node));
        let next = Step { node: user, ..step };
        let enclosed = Step { node: user, before: true, after: true };
        match shape {
            Shape::Concatenation(parts) => {
                let index = parts.iter().position(|part| holds(*part)).unwrap_or(0);
                let code = program.code;
                let before = parts.iter().take(index).any(|part| !is_harmless(text_of(*part, code)));
                let after = parts.get(index + 1).is_some_and(|part| !is_harmless(text_of(*part, code)));
                self.pending.push(Step { node: user, before: step.before || before, after: step.after || after });
            }
            Shape::Interpolation => {
                let Some(literal) = program.ancestors(user).next() else { return };
                let after = !is_harmless(program.code.get(user.end_byte()..literal.end_byte()).unwrap_or_default());
                self.pending.push(Step { node: literal, before: true, after: step.after || after });
            }
            Shape::Formatted { template, formats } if holds(template) => {
                self.usage.changes.formats = self.usage.changes.formats.and(formats);
                self.pending.push(next);
            }
            Shape::Replaced { text, marker } if holds(text) => {
                self.usage.changes.replace(marker, program);
                self.pending.push(next);
            }
            Shape::Formatted { .. } | Shape::Replaced { .. } => self.pending.push(enclosed),
            Shape::Assignment { target } if !holds(target) => self.follow_variable(target, next),
            Shape::Append { target } if holds(target) => {
                let added = program.code.get(target.end_byte()..user.end_byte()).unwrap_or_default();
                self.finish(Step { after: !is_harmless(added), ..step });
            }
            Shape::Append { target } => self.follow_variable(target, Step { before: true, ..next }),
            Shape::Call(call) => self.follow_call(call, step, user),
            _ => self.finish(step),
        }
    }

    fn follow_call(&mut self, call: Call<'t>, step: Step<'t>, node: Node<'t>) {
        let name = call.name.to_ascii_lowercase();
        let is_receiver = call.receiver.is_some_and(|receiver| span_of(receiver).contains(span_of(step.node)));
        if calls::displays(call.name) {
            return;
        }
        if calls::builds_text(call.name) {
            return self.pending.push(Step { node, before: !is_receiver || step.before, after: true });
        }
        self.record_additions(step);
        // A prepared query or a buffer still stands for the text.
        if name.starts_with("prepare") || name.starts_with("string") {
            self.pending.push(Step { node, ..step });
        }
        if is_receiver {
            self.usage.escapes = true;
        } else {
            self.usage.calls.push(call);
        }
    }

    /// Goes on with the uses of a variable that the step's node assigns to.
    fn follow_variable(&mut self, target: Node<'t>, step: Step<'t>) {
        let program = self.program;
        let Shape::Name(name) = program.shape(target) else { return self.finish(step) };
        let is_member = text_of(target, program.code) != name;
        let function = function_around(target, program);
        let scope = function.filter(|_| !is_member).map_or(Span::new(0, program.code.len()), span_of);
        let later = program.uses(name, Span::new(step.node.end_byte(), scope.end()));
        let mut end = None;
        let mut found = Vec::new();
        for &node in later.iter().take(MAX_STEPS + 1) {
            if end.is_some_and(|end| node.start_byte() >= end) {
                break;
            }
            match assignment_to(node, program) {
                // An assignment with no use before it is usually in the other branch of an `if`.
                Some(assignment) if !found.is_empty() => end = end.or(Some(assignment.end_byte())),
                Some(_) => {}
                None => found.push(node),
            }
        }
        // A function may use a constant or a member that is defined below it.
        let earlier = program.uses(name, Span::new(scope.start(), target.start_byte()));
        let earlier = &earlier[earlier.len().saturating_sub(MAX_STEPS + 1)..];
        if end.is_none() && earlier.iter().all(|node| assignment_to(*node, program).is_none()) {
            found.extend(earlier.iter().filter(|node| function_around(**node, program).is_some()));
        }
        if found.is_empty() {
            self.finish(step);
        }
        self.pending.extend(found.into_iter().map(|node| Step { node, ..step }));
    }

    /// Ends a way that cannot be followed further.
    fn finish(&mut self, step: Step) {
        self.usage.escapes = true;
        self.record_additions(step);
    }

    /// Records what was added on a way that may end in running the query.
    fn record_additions(&mut self, step: Step) {
        self.usage.changes.has_text_before |= step.before;
        self.usage.changes.has_text_after |= step.after;
    }
}

/// The nearest node that does something with the value of this one. Lists, conditionals and the like pass it on.
fn user_of<'t>(node: Node<'t>, program: &Program<'t>) -> Option<(Node<'t>, Shape<'t>)> {
    for ancestor in program.ancestors(node) {
        match program.shape(ancestor) {
            Shape::Other | Shape::Name(_) if !is_statement(ancestor) => {}
            shape => return Some((ancestor, shape)),
        }
    }
    None
}

fn function_around<'t>(node: Node<'t>, program: &Program<'t>) -> Option<Node<'t>> {
    program.ancestors(node).find(|ancestor| matches!(program.shape(*ancestor), Shape::Function))
}

fn assignment_to<'t>(name: Node<'t>, program: &Program<'t>) -> Option<Node<'t>> {
    match user_of(name, program)? {
        (assignment, Shape::Assignment { target }) if span_of(target).contains(span_of(name)) => Some(assignment),
        _ => None,
    }
}

/// Whether the code adds only white space, or starts a LIMIT, which cannot change a diagnostic.
fn is_harmless(code: &str) -> bool {
    const SAMPLE_BYTES: usize = 200;
    let Some(sample) = code.get(..code.len().min(SAMPLE_BYTES)) else { return false };
    let sample = sample.replace("\\n", " ").replace("f\"", "\"").replace("f'", "'");
    let rest = sample.trim_start_matches(|c: char| c.is_whitespace() || "+=\"'`".contains(c));
    let is_in_string = sample[..sample.len() - rest.len()].contains(['"', '\'', '`', ' ']);
    rest.is_empty() || (is_in_string && rest.get(..6).is_some_and(|word| word.eq_ignore_ascii_case("limit ")))
}
