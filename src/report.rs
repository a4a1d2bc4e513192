//! Results for people and programs to read: tables, figures and pages.

mod chart;
pub(crate) mod drawing;
mod outcomes;
pub(crate) mod plot;
