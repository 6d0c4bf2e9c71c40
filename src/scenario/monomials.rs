//! Polynomial features: all monomials of degree 1 to `degree`, in scikit-learn's order a₁, a₂, a₁², a₁a₂, a₂², …

/// C(features + degree, degree) − 1, or a number that is too large for any problem.
pub fn count(features: usize, degree: u64) -> usize {
    let with_constant =
        (1..=degree.min(100)).fold(1.0, |count, step| count * (features as f64 + step as f64) / step as f64);
    (with_constant - 1.0).round() as usize
}

/// For each monomial after the features themselves: the place of an earlier one, and the feature that multiplies it.
pub fn products(features: usize, degree: u64) -> Vec<(usize, usize)> {
    let mut products = vec![];
    // Where the last degree's monomials in feature j and later ones begin.
    let mut starts: Vec<usize> = (0..features).collect();
    for _ in 1..degree {
        let end = features + products.len();
        for (feature, start) in starts.iter_mut().enumerate() {
            let first = std::mem::replace(start, features + products.len());
            products.extend((first..end).map(|earlier| (earlier, feature)));
        }
    }
    products
}

/// Fills the rest of `row`, which begins with the features.
pub fn expand(row: &mut [f64], products: &[(usize, usize)]) {
    for (place, &(earlier, feature)) in (row.len() - products.len()..).zip(products) {
        row[place] = row[earlier] * row[feature];
    }
}

/// Each feature in the monomial at `place`, with its power.
pub fn powers(features: usize, degree: u64, mut place: usize) -> Vec<(usize, usize)> {
    let (products, mut factors) = (products(features, degree), vec![]);
    while let Some(&(earlier, feature)) = place.checked_sub(features).and_then(|later| products.get(later)) {
        factors.push(feature);
        place = earlier;
    }
    factors.push(place);
    factors.chunk_by(usize::eq).map(|alike| (alike[0], alike.len())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_primes_give_the_cubic_monomials_in_dictionary_order() {
        let mut row = vec![2.0, 3.0, 5.0];
        row.resize(count(3, 3), 0.0);
        expand(&mut row, &products(3, 3));
        let wanted = [2, 3, 5, 4, 6, 10, 9, 15, 25, 8, 12, 20, 18, 30, 50, 27, 45, 75, 125];
        assert_eq!(row, wanted.map(f64::from));
        assert_eq!(powers(3, 3, 11), [(0, 2), (2, 1)]);
    }
}
