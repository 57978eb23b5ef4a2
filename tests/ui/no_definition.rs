// `use` takes what a macro call or the derive has defined.

mod ops {
    pub enum Op { Open, Close }
}

pebble_intervals::fo2! {
    use ops::Op;
    formula FILES: Op { rule opened: exists|x| Open(x); }
}

pebble_intervals::fo2! {
    use ops::Missing;
}

fn main() {}
