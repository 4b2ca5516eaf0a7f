//! What a project gives the analysis: its configuration, baseline, vocabularies and data.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sparqlint::{
    Analysis, Baseline, Config, ConfigCache, ConfigError, DataSummary, Rule, Settings, Target, Vocabularies, analyze,
    is_rack_file,
};

use crate::support::Folder;

type Loaded<T> = Result<T, ConfigError>;

const TURTLE: &str = "<http://w.example/name> a <http://www.w3.org/2002/07/owl#DatatypeProperty> .";
const TYPO: &str = "SELECT * { ?s <http://w.example/nmae> ?o }";

fn rules(settings: &Settings) -> Vec<Rule> {
    analyze(TYPO, settings).diagnostics().iter().map(|diagnostic| diagnostic.rule).collect()
}

#[test]
fn configuration_from_text() {
    let parse: fn(&str) -> Loaded<Config> = Config::parse;
    let baseline: fn(&Config) -> Loaded<Option<&Baseline>> = Config::baseline;
    let searches_inside: fn(&Config, &Path) -> bool = Config::searches_inside;
    let load_rdf: fn(&Config, &Path, &mut Settings) -> Loaded<()> = Config::load_vocabularies_and_data;
    let endpoint: fn(&Settings) -> Option<&str> = Settings::endpoint;
    let user_agent: fn(&Settings) -> Option<&str> = Settings::user_agent;

    let config = parse("embedded = true\nendpoint = 'auto'\nuser-agent = 'me'").unwrap();
    let mut settings = config.settings_for(Path::new("q.rq"));
    load_rdf(&config, Path::new("q.rq"), &mut settings).unwrap();
    assert_eq!((endpoint(&settings), user_agent(&settings)), (Some("auto"), Some("me")));
    assert!(searches_inside(&config, Path::new("a.py")));
    assert!(baseline(&config).unwrap().is_none());
}

#[test]
fn the_cache_of_configurations() {
    let for_folder: fn(&ConfigCache, &Path) -> Loaded<Arc<Config>> = ConfigCache::for_folder;
    let [refresh, clear]: [fn(&ConfigCache); 2] = [ConfigCache::refresh, ConfigCache::clear];

    let folder = Folder::with(&[("sparqlint.toml", "")]);
    let cache = ConfigCache::default();
    let config = || for_folder(&cache, &folder.path("")).unwrap();
    let first = config();
    refresh(&cache);
    assert!(Arc::ptr_eq(&first, &config()));
    clear(&cache);
    assert!(!Arc::ptr_eq(&first, &config()));
}

#[test]
fn baselines() {
    let load: fn(&Path) -> Loaded<Baseline> = Baseline::load;
    let parse: fn(&str) -> Loaded<Baseline> = Baseline::parse;
    let filter: fn(&Baseline, &Path, &mut Analysis) -> usize = Baseline::filter;

    let folder = Folder::with(&[("q.rq", TYPO)]);
    folder.run(&["check", "--write-baseline", "b.json"]).exits(0);
    let hidden = |baseline: Baseline, file: &Path| filter(&baseline, file, &mut analyze(TYPO, &Settings::default()));
    assert_eq!(hidden(load(&folder.path("b.json")).unwrap(), &folder.path("q.rq")), 1);
    assert_eq!(hidden(parse(&folder.read("b.json")).unwrap(), Path::new("q.rq")), 1);
}

#[test]
fn vocabularies() {
    let load: fn(Vec<PathBuf>) -> Loaded<Vocabularies> = Vocabularies::load;
    let from_reader: fn(&'static [u8]) -> Loaded<Vocabularies> = Vocabularies::from_reader;

    let folder = Folder::with(&[("words.ttl", TURTLE)]);
    let mut settings = Settings::with_target(Target::Endpoint);
    settings.set_vocabularies(load(vec![folder.path("words.ttl")]).unwrap());
    assert_eq!(rules(&settings), [Rule::UndefinedTerm]);
    settings.set_vocabularies(Arc::new(from_reader(TURTLE.as_bytes()).unwrap()));
    assert_eq!(rules(&settings), [Rule::UndefinedTerm]);
}

#[test]
fn data() {
    let load: fn(Vec<PathBuf>) -> Loaded<DataSummary> = DataSummary::load;
    let from_reader: fn(&'static [u8]) -> Loaded<DataSummary> = DataSummary::from_reader;
    let write_void: fn(&DataSummary, std::fs::File) -> io::Result<()> = DataSummary::write_void;

    let folder = Folder::with(&[]);
    let summary = from_reader(TURTLE.as_bytes()).unwrap();
    write_void(&summary, std::fs::File::create(folder.path("summary.ttl")).unwrap()).unwrap();
    let mut settings = Settings::with_target(Target::Endpoint);
    settings.set_data(summary);
    assert_eq!(rules(&settings), [Rule::AbsentTerm]);
    settings.set_data(Arc::new(load(vec![folder.path("summary.ttl")]).unwrap()));
    assert_eq!(rules(&settings), [Rule::AbsentTerm]);
}

#[test]
fn rack_files() {
    let is_rack_file: fn(&Path, &[u8]) -> bool = is_rack_file;
    assert!(is_rack_file(Path::new("config.ru"), b"run App"));
    assert!(!is_rack_file(Path::new("config.ru"), b"CLEAR ALL"));
}
