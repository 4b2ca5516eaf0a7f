//! The limits on one file. `docs/limits.md` states them to users.

pub const MAX_FILE_BYTES: usize = 32 << 20;
pub const MAX_TOKENS: usize = 1_000_000;
pub const MAX_NESTING: usize = 256;
/// The sum of every token's depth. The analysis does work for each variable at each level.
pub const MAX_TOTAL_DEPTH: usize = 8_000_000;
/// Prefixes, `;`, `,` and INCLUDE all repeat text, so a small file can stand for a huge query.
pub const MAX_EXPANDED_BYTES: usize = 128 << 20;
/// How many diagnostics are reported for a file. The rest are counted.
pub const MAX_DIAGNOSTICS: usize = 200;
/// How many errors one stage keeps. More would take memory and never be shown.
pub const MAX_FINDINGS: usize = 100_000;
/// Program code is parsed whole, and its tree takes about a hundred times its size.
#[cfg(feature = "embedded")]
pub const MAX_CODE_BYTES: usize = 4 << 20;
#[cfg(feature = "embedded")]
pub const MAX_EMBEDDED_QUERIES: usize = 10_000;
/// How many resources are searched for the prefixes of one SHACL query, and how many such searches a file gets.
#[cfg(feature = "embedded")]
pub const MAX_IMPORTS: usize = 1000;
/// How many prefixes or variables a host can supply to its queries by name, and how long each name can be.
#[cfg(feature = "embedded")]
pub const MAX_SUPPLIED_NAMES: usize = 1000;
#[cfg(feature = "embedded")]
pub const MAX_SUPPLIED_NAME_BYTES: usize = 200;

/// Runs `work` on a stack deep enough to recurse over a tree of the given nesting.
pub fn with_stack_for<T>(nesting: usize, work: impl FnOnce() -> T) -> T {
    const SHALLOW: usize = 12;
    // Unoptimized frames are the largest, at a few kilobytes each.
    const BYTES_PER_LEVEL: usize = 64 << 10;
    if nesting <= SHALLOW {
        return work();
    }
    let needed = nesting * BYTES_PER_LEVEL;
    grow_stack(needed, needed, work)
}

/// Runs `work` on a new stack of `size` bytes, unless the current one has `needed` bytes left.
#[cfg(not(target_family = "wasm"))]
pub fn grow_stack<T>(needed: usize, size: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(needed, size, work)
}

/// In WebAssembly, the engine owns the call stack, and a module cannot grow it.
#[cfg(target_family = "wasm")]
pub fn grow_stack<T>(_needed: usize, _size: usize, work: impl FnOnce() -> T) -> T {
    work()
}

/// Runs one level of a recursion over a tree, on a new stack if the current one is nearly full.
pub fn with_stack_for_level<T>(work: impl FnOnce() -> T) -> T {
    grow_stack(128 << 10, 4 << 20, work)
}
