//! A set of terms that still need work, taken in the order of the pool or against it.

#[derive(Clone, Debug)]
pub(crate) struct Dirty {
    words: Vec<u64>,
    /// No word outside this span is non-zero.
    first: usize,
    end: usize,
}

impl Dirty {
    pub fn new(terms: usize) -> Self {
        Self { words: vec![0; terms.div_ceil(64)], first: usize::MAX, end: 0 }
    }

    #[inline]
    pub fn insert(&mut self, index: usize) {
        self.words[index / 64] |= 1 << (index % 64);
        (self.first, self.end) = (self.first.min(index / 64), self.end.max(index / 64 + 1));
    }

    #[inline]
    pub fn pop_first(&mut self) -> Option<usize> {
        self.first =
            (self.first..self.end).find(|&word| self.words[word] != 0).unwrap_or(usize::MAX);
        let bit = self.words.get(self.first)?.trailing_zeros() as usize;
        self.words[self.first] &= !(1 << bit);
        Some(self.first * 64 + bit)
    }

    #[inline]
    pub fn pop_last(&mut self) -> Option<usize> {
        self.end =
            (self.first..self.end).rfind(|&word| self.words[word] != 0).map_or(0, |word| word + 1);
        let word = self.end.checked_sub(1)?;
        let bit = self.words[word].ilog2() as usize;
        self.words[word] &= !(1 << bit);
        Some(word * 64 + bit)
    }

    pub fn clear(&mut self) {
        while self.pop_first().is_some() {}
    }
}
