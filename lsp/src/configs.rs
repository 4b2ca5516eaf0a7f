//! The `sparqlint.toml` of each folder, read again when it or a file of its prefixes changes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use sparqlint::{Config, ConfigError};

type Stamp = Vec<Option<(SystemTime, u64)>>;

#[derive(Default)]
pub struct Configs {
    loaded: HashMap<PathBuf, (Stamp, Arc<Config>)>,
    /// By the path of the `sparqlint.toml`.
    pub broken: HashMap<PathBuf, ConfigError>,
    /// For files that have none, or a broken one.
    default: Arc<Config>,
}

fn stamp(config: &Config) -> Stamp {
    config
        .sources()
        .iter()
        .map(|path| path.metadata().ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len()))))
        .collect()
}

impl Configs {
    /// The same `Arc` comes back for as long as nothing has changed.
    pub fn of_folder(&mut self, folder: Option<&Path>) -> Arc<Config> {
        let Some(path) = folder.and_then(Config::find) else { return Arc::clone(&self.default) };
        if let Some((_, config)) = self.loaded.get(&path).filter(|(then, config)| *then == stamp(config)) {
            return Arc::clone(config);
        }
        match Config::load(&path).map(Arc::new) {
            Ok(config) => {
                self.broken.remove(&path);
                self.loaded.insert(path, (stamp(&config), Arc::clone(&config)));
                config
            }
            Err(error) => {
                self.broken.insert(path, error);
                Arc::clone(&self.default)
            }
        }
    }

    pub fn forget_loaded(&mut self) {
        self.loaded.clear();
    }
}
