//! A set of numbers with constant-time changes and random access.

pub struct Bag {
    pub items: Vec<u32>,
    positions: Vec<u32>,
}

impl Bag {
    pub fn new(capacity: usize) -> Self {
        Self { items: Vec::new(), positions: vec![0; capacity] }
    }

    pub fn insert(&mut self, item: u32) {
        self.positions[item as usize] = self.items.len() as u32;
        self.items.push(item);
    }

    pub fn remove(&mut self, item: u32) {
        let at = self.positions[item as usize];
        self.items.swap_remove(at as usize);
        if let Some(&moved) = self.items.get(at as usize) {
            self.positions[moved as usize] = at;
        }
    }
}
