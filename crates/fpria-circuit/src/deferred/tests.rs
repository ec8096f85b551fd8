use super::*;

/// The facts must hold of every right result, and the gates must give what `value` says.
#[test]
fn facts_and_gates_agree_with_arithmetic() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..6000 {
        let mut circuit = Circuit::default();
        let mut word = |circuit: &mut Circuit, is_normal: bool| {
            let length = random.usize(1..=if round % 3 == 0 { 14 } else { 4 });
            [circuit.inputs(length), Vec::from_iter(is_normal.then_some(Bit::TRUE))].concat()
        };
        let [x, y] = [(); 2].map(|()| word(&mut circuit, round % 8 < 4));
        let operation = match round % 4 {
            0 if round % 5 == 0 => Operation::Product([x.clone(), y], x.len()),
            0 => Operation::Product([x.clone(), y.clone()], x.len() + y.len()),
            1 => Operation::Division([[word(&mut circuit, false), x][round % 7 / 5..].concat(), y]),
            2 => Operation::Root([&x[..], &circuit.inputs(x.len())].concat()),
            _ => Operation::Residue([x, resized(&y, y.len().min(9)), word(&mut circuit, true)]),
        };
        let result = circuit.gates_for(&operation);
        circuit.state_cheap_facts(&operation, &result);
        circuit.state_coarse_facts(&operation, &result);
        let (facts, density) = (circuit.take_facts(), random.u8(..3));
        let values = circuit.simulate(|_| match [random.u64(..), random.u64(..)] {
            [first, second] if density == 0 => first & second & random.u64(..),
            [first, second] if density == 1 => first | second,
            [first, _] => first,
        });
        assert_eq!(values.number(&result, 0), operation.value(&values), "{operation:?}");
        assert!(
            facts.iter().all(|&fact| (0..64).all(|lane| values.get(fact, lane))),
            "{operation:?}"
        );
    }
}
