//! Short lists.

/// The distinct items in order. For a handful, this saves the kilobytes that each use of `sort` adds.
pub fn sorted_set<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut set = vec![];
    for item in items {
        if let Err(place) = set.binary_search(&item) {
            set.insert(place, item);
        }
    }
    set
}
