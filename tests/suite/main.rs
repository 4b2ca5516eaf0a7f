//! The product as its users meet it. One binary, since each takes long to link.

mod cases;
mod check;
mod config;
mod explain;
mod fixes;
mod formats;
mod limits;
mod properties;
mod readme;
mod corpus;
mod generated;
mod run;
mod support;
