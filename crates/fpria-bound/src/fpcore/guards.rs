//! What a branch's test tells of the values within it.
//!
//! Where the test holds, a value may be clamped to what the test says of it. That changes no run that
//! takes the branch, and tells the analysis what is ruled out.

use crate::graph::Graph;
use crate::node::{Id, Node};
use num_rational::BigRational;
use num_traits::Zero;

/// Only so many of the innermost comparisons are used.
const MAX_FACTS: usize = 32;

/// A longer branch is not searched for a way to drop its test.
const MAX_REBUILT: usize = 1000;

/// In the present branch, the first is at most the second.
struct Fact {
    sides: [Id; 2],
    /// The guards that it has given, or `None` once one was only part of what it says.
    guards: Option<Vec<Id>>,
}

#[derive(Default)]
pub struct Guards {
    facts: Vec<Fact>,
    /// By node, the same without guards. Two nodes with one twin are equal wherever both are used.
    twins: Vec<Id>,
}

/// The facts of one branch, after it has been lowered.
pub struct Branch(Vec<Fact>);

impl Guards {
    fn twin(&mut self, graph: &mut Graph, id: Id) -> Id {
        while self.twins.len() <= id {
            let (next, node) = (self.twins.len(), graph.nodes[self.twins.len()]);
            let twin = match (node, node.map(|it| self.twins[it])) {
                (Node::Guard(x, _), _) => self.twins[x],
                (_, bare) if bare == node => next,
                (_, bare) => graph.add(bare),
            };
            self.twins.push(twin);
        }
        self.twins[id]
    }

    /// Enters the branch where `test` has this value, and returns what [`Guards::leave`] needs.
    pub fn enter(&mut self, graph: &mut Graph, test: Id, truth: bool) -> usize {
        let before = self.facts.len();
        for (small, large, _) in graph.comparisons(vec![(test, truth)]).into_iter().take(MAX_FACTS)
        {
            let sides = [small, large].map(|it| self.twin(graph, it));
            self.facts.push(Fact { sides, guards: Some(Vec::new()) });
        }
        before
    }

    pub fn leave(&mut self, before: usize) -> Branch {
        Branch(self.facts.split_off(before))
    }

    /// The node, clamped to what the tests around it say.
    pub fn apply(&mut self, graph: &mut Graph, mut id: Id) -> Id {
        if self.facts.is_empty() || matches!(graph.nodes[id], Node::Constant(_)) {
            return id;
        }
        let twin = self.twin(graph, id);
        let from = self.facts.len().saturating_sub(MAX_FACTS);
        for fact in &mut self.facts[from..] {
            let [small, large] = fact.sides;
            let is_size = graph.nodes[small] == Node::Abs(twin) && is_fixed(graph, large);
            let [floor, ceiling] = match () {
                () if is_size => [Some(graph.add(Node::Neg(large))), Some(large)],
                () if twin == large && is_fixed(graph, small) => [Some(small), None],
                () if twin == small && is_fixed(graph, large) => [None, Some(large)],
                () if is_difference(graph, twin, large, small) => {
                    [Some(graph.number(BigRational::zero())), None]
                }
                () if is_difference(graph, twin, small, large) => {
                    [None, Some(graph.number(BigRational::zero()))]
                }
                () => continue,
            };
            fact.guards.take_if(|_| is_size);
            if let Some(floor) = floor {
                id = graph.add(Node::Guard(id, floor));
                fact.guards.iter_mut().for_each(|it| it.push(id));
            }
            if let Some(ceiling) = ceiling {
                let [value, floor] = [id, ceiling].map(|it| graph.add(Node::Neg(it)));
                let guard = graph.add(Node::Guard(value, floor));
                fact.guards.iter_mut().for_each(|it| it.push(guard));
                id = graph.add(Node::Neg(guard));
            }
        }
        id
    }

    /// An `if`. One whose branches meet where its test changes has no jump, however the runs branch.
    pub fn choice(
        &mut self,
        graph: &mut Graph,
        test: Id,
        results: [Id; 2],
        branches: &[Branch; 2],
    ) -> Id {
        // Each branch has one fact only if the test is one comparison.
        if let ([then], [otherwise], None) =
            (&branches[0].0[..], &branches[1].0[..], graph.known(test))
            && then.sides == [otherwise.sides[1], otherwise.sides[0]]
            && let [(small, large, _)] = graph.comparisons(vec![(test, true)])[..]
        {
            let twins = results.map(|it| self.twin(graph, it));
            if twins == then.sides {
                return graph.min(small, large);
            } else if twins == otherwise.sides {
                return graph.add(Node::Max(large, small));
            }
            // Outside its own branch, each guard is just its limit.
            for (place, fact) in [then, otherwise].into_iter().enumerate() {
                let Some(guards) = fact.guards.as_deref().filter(|it| !it.is_empty()) else {
                    continue;
                };
                if let Some(outside) = rebuilt(graph, results[place], guards, |_, _, limit| limit)
                    && self.twin(graph, outside) == twins[1 - place]
                    && let Some(both) = rebuilt(graph, results[place], guards, |graph, x, limit| {
                        graph.add(Node::Max(x, limit))
                    })
                {
                    return both;
                }
            }
        }
        graph.add(Node::If(test, results[0], results[1]))
    }
}

/// Whether it is a constant, or one that is only rounded or negated.
fn is_fixed(graph: &Graph, id: Id) -> bool {
    let inner = |&id: &Id| {
        if let Node::Round(x, ..) | Node::Neg(x) = graph.nodes[id] { Some(x) } else { None }
    };
    std::iter::successors(Some(id), inner)
        .take(4)
        .any(|it| matches!(graph.nodes[it], Node::Constant(_)))
}

/// Whether the node is `x - y`, rounded or not, and so has that sign.
fn is_difference(graph: &Graph, id: Id, x: Id, y: Id) -> bool {
    let exact = if let Node::Round(exact, ..) | Node::RoundBoth(exact, ..) = graph.nodes[id] {
        exact
    } else {
        id
    };
    let is_negation = |other: Id| graph.find(Node::Neg(y)) == Some(other);
    matches!(graph.nodes[exact], Node::Add(a, b) if (a == x && is_negation(b)) || (b == x && is_negation(a)))
}

/// The root, with something else in place of each of these guards.
fn rebuilt(
    graph: &mut Graph,
    root: Id,
    guards: &[Id],
    replace: impl Fn(&mut Graph, Id, Id) -> Id,
) -> Option<Id> {
    let first =
        *guards.iter().min().filter(|&&first| first <= root && root - first < MAX_REBUILT)?;
    let mut images: Vec<Option<Id>> = Vec::new();
    for id in first..=root {
        let image = |it: Id| it.checked_sub(first).map_or(Some(it), |place| images[place]);
        let has_images = graph.nodes[id].operands().all(|it| image(it).is_some());
        let node = graph.nodes[id].map(|it| image(it).unwrap_or(it));
        images.push(match node {
            _ if !has_images => None,
            Node::Guard(x, limit) if guards.contains(&id) => Some(replace(graph, x, limit)),
            Node::Cycle(_) => None,
            _ if node == graph.nodes[id] => Some(id),
            // Another test, or what rests on one, may not hold of the new values.
            Node::If(..) | Node::Guard(..) => None,
            _ => Some(graph.add(node)),
        });
    }
    images.pop()?
}
