//! The laws of fields, and of every kernel on every kind of field.

use proptest::prelude::*;

use super::testing::{config, fields};
use super::*;
use crate::random::Random;

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn every_field_obeys_the_field_laws(field in fields(), values: [u32; 3]) {
        let [a, b, c] = values.map(|value| (value % field.order()) as Symbol);
        prop_assert_eq!(field.add(a, field.add(b, c)), field.add(field.add(c, a), b));
        prop_assert_eq!(field.mul(a, field.mul(b, c)), field.mul(field.mul(c, a), b));
        prop_assert_eq!(field.mul(a, field.add(b, c)), field.add(field.mul(a, b), field.mul(a, c)));
        prop_assert_eq!(field.add(a, field.negate(a)), 0);
        prop_assert_eq!(field.inverse(a).map(|inverse| field.mul(a, inverse)), (a != 0).then_some(1));
    }

    #[test]
    fn every_kernel_agrees_with_symbol_arithmetic(
        field in fields(), words in 1..90usize, count in 0..6usize, seed: u64,
    ) {
        let (packing, mut random) = (field.packing(), Random::new(seed));
        let len = words * packing.per_word();
        let (mut row, mut rows) = (vec![0; words], vec![0; count * words]);
        let mut factors = vec![0; count];
        field.random_row(&mut row, len, &mut random);
        field.random_row(&mut rows, count * len, &mut random);
        field.random_symbols(&mut factors, &mut random);
        let scalar = field.random_unit(&mut random);

        let (mut combined, mut distributed, mut scaled) = (row.clone(), rows.clone(), row.clone());
        field.combine(&mut combined, &rows, &factors);
        field.distribute(&mut distributed, &row, &factors);
        field.scale(&mut scaled, scalar);
        for j in 0..len {
            let mut sum = packing.get(&row, j);
            prop_assert_eq!(packing.get(&scaled, j), field.mul(sum, scalar));
            for (i, &factor) in factors.iter().enumerate() {
                let entry = packing.get(&rows, i * len + j);
                sum = field.add(sum, field.mul(factor, entry));
                let expected = field.add(entry, field.mul(factor, packing.get(&row, j)));
                prop_assert_eq!(packing.get(&distributed, i * len + j), expected);
            }
            prop_assert_eq!(packing.get(&combined, j), sum);
        }
    }
}

#[test]
fn products_follow_the_modulus() {
    // y · y^7 is the modulus without its top term; in F_9 = F_3[y]/(y² + 1), y² = 2.
    assert_eq!(Field::new(256).unwrap().mul(2, 128), 0x1b);
    let other = Field::with_modulus(256, &[1, 0, 1, 1, 1, 0, 0, 0, 1]).unwrap();
    assert_eq!(other.mul(2, 128), 0x1d);
    assert_eq!(Field::new(9).unwrap().mul(3, 3), 2);
    assert_eq!(Field::new(65521).unwrap().mul(65520, 65519), 2);
}

#[test]
fn only_prime_powers_are_orders() {
    let orders: Vec<_> = (0..20).filter(|&q| Field::new(q).is_ok()).collect();
    assert_eq!(orders, [2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 19]);
    assert!(Field::new(6).unwrap_err().to_string().contains("q = 5 or q = 7"));
}
