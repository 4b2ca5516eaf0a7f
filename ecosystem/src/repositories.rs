//! The repositories to compare on: a list of pinned commits, or the folders in a folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use crate::error::{At, Error};

pub struct Repository {
    /// It can be the name of a folder, so `OWNER/NAME` becomes `OWNER+NAME`.
    pub name: String,
    source: Source,
}

enum Source {
    Folder(PathBuf),
    Git { url: String, commit: String },
}

#[derive(Deserialize)]
struct Entry {
    commit: String,
}

pub fn in_folder(folder: &Path) -> Result<Vec<Repository>, Error> {
    let mut repositories = Vec::new();
    for entry in fs::read_dir(folder).at(folder)? {
        let entry = entry.at(folder)?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() && !name.starts_with('.') {
            repositories.push(Repository { name, source: Source::Folder(entry.path()) });
        }
    }
    repositories.sort_by(|one, other| one.name.cmp(&other.name));
    Ok(repositories)
}

pub fn in_list(path: &Path, remote: &str) -> Result<Vec<Repository>, Error> {
    let entries: BTreeMap<String, Entry> = toml::from_str(&fs::read_to_string(path).at(path)?)
        .map_err(|source| Error::List { path: path.to_owned(), source })?;
    entries.into_iter().map(|(name, entry)| Repository::pinned(name, entry.commit, remote)).collect()
}

impl Repository {
    fn pinned(name: String, commit: String, remote: &str) -> Result<Self, Error> {
        let is_word = |word: &str| {
            word.starts_with(|c| c != '.') && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
        };
        if !name.split_once('/').is_some_and(|(owner, project)| is_word(owner) && is_word(project)) {
            return Err(Error::Name(name));
        }
        if commit.len() != 40 || !commit.chars().all(|c| c.is_ascii_hexdigit()) {
            return Err(Error::Commit(name));
        }
        Ok(Self { name: name.replace('/', "+"), source: Source::Git { url: format!("{remote}/{name}"), commit } })
    }

    pub fn matches(&self, text: &str) -> bool {
        self.name.to_lowercase().contains(&text.to_lowercase().replace('/', "+"))
    }

    /// The folder with its files. A commit is fetched only once.
    pub fn folder(&self, cache: &Path) -> Result<PathBuf, Error> {
        let (url, commit) = match &self.source {
            Source::Folder(folder) => return Ok(folder.clone()),
            Source::Git { url, commit } => (url, commit),
        };
        let parent = cache.join("checkouts").join(&self.name);
        let folder = parent.join(commit);
        if !folder.exists() {
            fs::create_dir_all(&parent).at(&parent)?;
            // An interrupted fetch must not look like a checkout.
            let partial = tempfile::tempdir_in(&parent).at(&parent)?;
            fetch(url, commit, partial.path())?;
            fs::rename(partial.path(), &folder).at(&folder)?;
        }
        Ok(folder)
    }
}

fn fetch(url: &str, commit: &str, folder: &Path) -> Result<(), Error> {
    let commands: [&[&str]; 3] = [
        &["init", "--quiet"],
        &["fetch", "--quiet", "--depth=1", "--", url, commit],
        &["-c", "core.autocrlf=false", "checkout", "--quiet", "--detach", commit],
    ];
    for arguments in commands {
        let mut git = Command::new("git");
        // A git hook sets these variables to the repository that it runs in.
        git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
        git.env("GIT_TERMINAL_PROMPT", "0").env("GIT_LFS_SKIP_SMUDGE", "1");
        let output = git.args(arguments).current_dir(folder).output().at("git")?;
        if !output.status.success() {
            let stderr = String::from_utf8_lossy(&output.stderr).trim().to_owned();
            return Err(Error::Fetch { url: url.to_owned(), stderr });
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_is_valid_and_has_at_least_30_repositories() {
        let list = Path::new(env!("CARGO_MANIFEST_DIR")).join("repositories.toml");
        assert!(in_list(&list, "remote").unwrap().len() >= 30);
    }

    #[test]
    fn an_entry_needs_a_plain_name_and_a_full_commit() {
        let pin = |name: &str, commit: &str| Repository::pinned(name.to_owned(), commit.to_owned(), "remote");
        let commit = "a".repeat(40);
        assert_eq!(pin("owner/name.js", &commit).unwrap().name, "owner+name.js");
        for name in ["name", "owner/", "../name", "owner/name/more"] {
            assert!(matches!(pin(name, &commit), Err(Error::Name(_))), "{name}");
        }
        assert!(matches!(pin("owner/name", "main"), Err(Error::Commit(_))));
    }
}
