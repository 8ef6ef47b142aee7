//! What proze keeps on disk: captures, the cache, and the privacy screen in front of both.

pub mod cache;
pub mod captures;
pub mod git;
pub mod privacy;
