//! The product as its users meet it. One binary, since each takes long to link.

mod cases;
mod corpus;
mod generated;
mod run;
mod support;
