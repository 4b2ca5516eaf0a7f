//! The files that the arguments of `check` and `format` name, in a fixed order.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::cli::exit::Failure;
use crate::cli::input::Input;
use crate::embedded::Host;
use crate::project::config::Config;
use crate::project::discovery::{self, FoundFile};
use crate::project::paths::absolute;
use crate::project::workspace::Workspace;
use crate::project::{other_files, wildcards};

#[derive(Default)]
pub struct Selection {
    pub files: Vec<SelectedFile>,
    pub failures: Vec<Failure>,
    /// Whether `--force-exclude` left out a file.
    pub has_excluded: bool,
    /// Whether an argument is something other than a folder.
    pub has_named_files: bool,
    /// The files in the folders that look like queries, but that `include` does not cover.
    pub missed_queries: Vec<PathBuf>,
}

pub struct SelectedFile {
    pub input: Input,
    pub config: Arc<Config>,
    /// Excluded standard input is not checked, but `--fix` still has to print it.
    pub is_excluded: bool,
    /// Whether it is left out of the report unless it holds a query.
    pub is_optional: bool,
}

impl SelectedFile {
    pub fn host(&self) -> Option<Host> {
        Host::for_path(&self.input.path)
    }
}

// The arguments that choose the files. A doc comment here would replace the description of each command.
#[derive(clap::Args)]
pub struct FileOptions {
    /// Files, folders, patterns such as *.rq, or - for standard input
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The path to use for standard input, in messages and to find sparqlint.toml
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,
    /// Also apply `exclude` to the files that are named on the command line
    #[arg(long)]
    force_exclude: bool,
}

impl FileOptions {
    /// The paths to read. `--stdin-filename` without a path means standard input.
    pub fn inputs(&self) -> Vec<&Path> {
        if self.stdin_filename.is_some() && self.paths == [Path::new(".")] {
            return vec![Path::new("-")];
        }
        self.paths.iter().map(PathBuf::as_path).collect()
    }
}

pub fn select(options: &FileOptions, workspace: &Arc<Workspace>) -> Selection {
    let mut selection = Selection::default();
    let mut named = 0;
    for argument in options.inputs() {
        let input = Input::from_argument(argument, options.stdin_filename.as_deref());
        if input.is_stdin {
            named += 1;
            selection.add_file(input, options.force_exclude, workspace);
            continue;
        }
        let paths = wildcards::expand(argument).map_err(|error| selection.failures.push(error.into()));
        for path in paths.unwrap_or_default() {
            named += 1;
            if path.is_dir() {
                selection.add_folder(&path, workspace);
            } else {
                selection.add_file(Input::file(path), options.force_exclude, workspace);
            }
        }
    }
    if named > 1 {
        let identity = |file: &SelectedFile| (absolute(&workspace.rooted(&file.input.path)), file.input.is_stdin);
        let required: FxHashSet<_> = selection.files.iter().filter(|file| !file.is_optional).map(identity).collect();
        selection.files.retain(|file| !file.is_optional || !required.contains(&identity(file)));
        selection.files = selection.files.into_iter().unique_by(identity).collect();
        let checked: FxHashSet<PathBuf> =
            selection.files.iter().map(|file| absolute(&workspace.rooted(&file.input.path))).collect();
        let missed = selection.missed_queries.into_iter().unique();
        selection.missed_queries =
            missed.filter(|path| !checked.contains(&absolute(&workspace.rooted(path)))).collect();
    }
    selection
}

impl Selection {
    fn add_folder(&mut self, folder: &Path, workspace: &Arc<Workspace>) {
        let found = discovery::search(folder, workspace);
        self.missed_queries.extend(other_files::quick_search(&found.other_files));
        let select = |FoundFile { path, config, is_optional }| SelectedFile {
            input: Input::file(path),
            config,
            is_excluded: false,
            is_optional,
        };
        self.files.extend(found.files.into_iter().map(select));
        self.failures.extend(found.errors.into_iter().map(Failure::from));
    }

    fn add_file(&mut self, input: Input, force_exclude: bool, workspace: &Workspace) {
        self.has_named_files = true;
        match workspace.config_for(&input.path) {
            Ok(config) if force_exclude && config.excludes(&workspace.rooted(&input.path), false) => {
                self.has_excluded = true;
                if input.is_stdin {
                    self.files.push(SelectedFile { input, config, is_excluded: true, is_optional: false });
                }
            }
            Ok(config) => self.files.push(SelectedFile { input, config, is_excluded: false, is_optional: false }),
            Err(error) => self.failures.push(error.into()),
        }
    }
}
