//! Tells a slip of the finger from another name.

/// Whether `written` is likely to be a slip for `other`. Names of one or two letters all lie near
/// one another, so none of them is.
pub fn is_near_miss(written: &str, other: &str) -> bool {
    let length = written.chars().count();
    let most = if length < 6 { 1 } else { 2 };
    (3..=64).contains(&length)
        && written != other
        && other.chars().count().abs_diff(length) <= most
        && strsim::osa_distance(&written.to_lowercase(), &other.to_lowercase()) <= most
}
