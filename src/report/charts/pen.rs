//! How a solver is drawn: a colour, and a dash and a symbol that serve where colour does not.

use maud::{Markup, html};

/// Okabe and Ito's colours, which stay apart for colour-blind readers, without their pale yellow.
const COLOURS: [&str; 7] = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#5A5A5A"];
/// The lengths of the dashes and gaps. The solid line is drawn first, so it shows through the others.
const DASHES: [&str; 7] = ["", "9 5", "2 4", "11 4 2 4", "5 4", "16 6", "8 3 2 3 2 3"];
const SYMBOLS: [Symbol; 7] =
    [Symbol::Circle, Symbol::Square, Symbol::Up, Symbol::Diamond, Symbol::Down, Symbol::Cross, Symbol::Plus];

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pen {
    pub colour: &'static str,
    /// Which pattern of dashes. 0 is a solid line.
    pub dash: usize,
    pub symbol: Option<Symbol>,
    /// The place in the `Cast` of the solver whose switch hides what this pen draws.
    pub solver: Option<usize>,
}

impl Pen {
    pub const INK: Pen = Pen { colour: "black", dash: 0, symbol: None, solver: None };

    /// No two of the first 49 share both dash and symbol.
    pub fn of(index: usize) -> Pen {
        let (place, round) = (index % COLOURS.len(), index / COLOURS.len());
        Pen { colour: COLOURS[place], dash: place + round, symbol: Some(SYMBOLS[place]), solver: None }
    }

    pub fn of_solver(index: usize) -> Pen {
        Pen { solver: Some(index), ..Pen::of(index) }
    }

    /// By which the page's switch hides an element.
    pub fn class(self) -> Option<String> {
        self.solver.map(|solver| format!("s{solver}"))
    }

    pub fn dashes(self) -> Option<&'static str> {
        Some(DASHES[self.dash % DASHES.len()]).filter(|dashes| !dashes.is_empty())
    }

    /// A piece of its line with its symbol, from this point rightwards.
    pub fn sample(self, (x, y): (f64, f64), length: f64) -> Markup {
        html! {
            path d=(format!("M{x} {y}h{length}")) stroke=(self.colour) stroke-width="2" stroke-dasharray=[self.dashes()] {}
            @if let Some(symbol) = self.symbol {
                path d=(symbol.path((x + length / 2.0, y), Symbol::RADIUS)) fill="white" stroke=(self.colour) stroke-width="1.5" {}
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Symbol {
    Circle,
    Square,
    Up,
    Diamond,
    Down,
    Cross,
    Plus,
}

impl Symbol {
    pub const RADIUS: f64 = 4.0;

    /// The data of an SVG path. The shapes have about the area of a circle of this radius.
    pub fn path(self, (x, y): (f64, f64), radius: f64) -> String {
        let corners: &[(f64, f64)] = match self {
            Symbol::Circle => {
                let half = |width: f64| format!("a{radius} {radius} 0 1 0 {width} 0");
                return format!("M{:.1} {y:.1}{}{}z", x - radius, half(2.0 * radius), half(-2.0 * radius));
            }
            Symbol::Square => &[(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
            Symbol::Up => &[(0.0, -1.3), (1.2, 0.8), (-1.2, 0.8)],
            Symbol::Diamond => &[(0.0, -1.3), (1.3, 0.0), (0.0, 1.3), (-1.3, 0.0)],
            Symbol::Down => &[(0.0, 1.3), (1.2, -0.8), (-1.2, -0.8)],
            Symbol::Cross => &[(0.0, 0.0), (-1.1, -1.1), (1.1, 1.1), (0.0, 0.0), (-1.1, 1.1), (1.1, -1.1)],
            Symbol::Plus => &[(0.0, 0.0), (-1.4, 0.0), (1.4, 0.0), (0.0, 0.0), (0.0, 1.4), (0.0, -1.4)],
        };
        let corner = |(across, down): &(f64, f64)| format!("{:.1} {:.1}", x + radius * across, y + radius * down);
        format!("M{}z", corners.iter().map(corner).collect::<Vec<_>>().join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_pens_look_alike_in_greyscale() {
        let look = |index: usize| (Pen::of(index).dashes(), Pen::of(index).symbol);
        assert!((0..49).all(|one| (0..one).all(|other| look(one) != look(other))));
    }
}
