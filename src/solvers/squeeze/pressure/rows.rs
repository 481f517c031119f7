//! Four numbers of one piece side by side, and the transposition between eight such rows and four sets of lanes.

use std::ops::AddAssign;

use super::lanes::{LANES, Lanes};

#[derive(Clone, Copy, Default)]
#[repr(C, align(16))]
pub struct Row(pub [f32; 4]);

#[inline(always)]
pub fn to_rows(lanes: [Lanes; 4]) -> [Row; LANES] {
    let lanes = std::hint::black_box(lanes);
    let half = |lanes: Lanes, at: usize| Row([lanes.0[at], lanes.0[at + 1], lanes.0[at + 2], lanes.0[at + 3]]);
    let [a, b, c, d] = transposed([half(lanes[0], 0), half(lanes[1], 0), half(lanes[2], 0), half(lanes[3], 0)]);
    let [e, f, g, h] = transposed([half(lanes[0], 4), half(lanes[1], 4), half(lanes[2], 4), half(lanes[3], 4)]);
    [a, b, c, d, e, f, g, h]
}

#[inline(always)]
pub fn from_rows([a, b, c, d, e, f, g, h]: [Row; LANES]) -> [Lanes; 4] {
    let (low, high) = (transposed([a, b, c, d]), transposed([e, f, g, h]));
    let join = |Row([a, b, c, d]): Row, Row([e, f, g, h]): Row| Lanes([a, b, c, d, e, f, g, h]);
    [join(low[0], high[0]), join(low[1], high[1]), join(low[2], high[2]), join(low[3], high[3])]
}

/// Left to itself, the compiler moves the numbers one by one.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn transposed(rows: [Row; 4]) -> [Row; 4] {
    use std::arch::x86_64::{__m128, _MM_TRANSPOSE4_PS};
    // SAFETY: a row and a vector are both any four numbers, and every x86-64 processor has these instructions.
    unsafe {
        let [mut a, mut b, mut c, mut d] = std::mem::transmute::<[Row; 4], [__m128; 4]>(rows);
        _MM_TRANSPOSE4_PS(&mut a, &mut b, &mut c, &mut d);
        std::mem::transmute::<[__m128; 4], [Row; 4]>([a, b, c, d])
    }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn transposed(rows: [Row; 4]) -> [Row; 4] {
    std::array::from_fn(|entry| Row(rows.map(|row| row.0[entry])))
}

impl AddAssign for Row {
    #[inline(always)]
    fn add_assign(&mut self, Row(other): Row) {
        self.0 = [self.0[0] + other[0], self.0[1] + other[1], self.0[2] + other[2], self.0[3] + other[3]];
    }
}
