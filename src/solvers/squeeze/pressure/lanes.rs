//! Eight single-precision numbers that are worked on together. Each lane rounds as a lone number would, and sums have a
//! fixed order, so every processor gives the same bits.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

pub const LANES: usize = 8;

/// The compiler finds the vector instructions for simple loops by itself. For the polygons' kernel it does not, so `AVX`
/// names them. Only `with_widest_lanes!` may set it, since that asks the processor first.
#[derive(Clone, Copy, Default)]
#[repr(C, align(32))]
pub struct Lanes<const AVX: bool = false>(pub [f32; LANES]);

/// Written out, since a loop or a closure would cost more to compile and is slow in a build for tests.
macro_rules! each {
    ($lane:ident => $value:expr) => {
        each!($lane => $value; 0 1 2 3 4 5 6 7)
    };
    ($lane:ident => $value:expr; $($number:literal)*) => {
        Lanes([$({
            let $lane: usize = $number;
            $value
        }),*])
    };
}

/// Returns what these instructions give, if `AVX` allows them.
macro_rules! by_avx {
    ($($lanes:ident $vector:ident),* => $value:expr) => {
        #[cfg(target_arch = "x86_64")]
        if AVX {
            use std::arch::x86_64::*;
            // SAFETY: lanes and a vector are both any eight numbers, and `AVX` is set only where the processor has it.
            unsafe {
                $(let $vector = std::mem::transmute::<Self, __m256>($lanes);)*
                return std::mem::transmute::<__m256, Self>($value);
            }
        }
    };
}

/// Calls a method whose one constant parameter is `AVX`, with the widest instructions that the processor has.
macro_rules! with_widest_lanes {
    ($receiver:ident.$method:ident($($argument:expr),*)) => {
        match crate::search::vector::Path::widest() {
            path if path.has_avx() => path.run(
                #[inline(always)]
                || $receiver.$method::<true>($($argument),*),
            ),
            _ => $receiver.$method::<false>($($argument),*),
        }
    };
}
pub(super) use with_widest_lanes;

impl<const AVX: bool> Lanes<AVX> {
    pub const ZERO: Self = Lanes([0.0; LANES]);

    #[inline(always)]
    pub fn cast<const OTHER: bool>(self) -> Lanes<OTHER> {
        Lanes(self.0)
    }

    #[inline(always)]
    pub fn all(value: f32) -> Self {
        Lanes([value; LANES])
    }

    /// `then` where `self` is less than `other`, and `otherwise` elsewhere.
    #[inline(always)]
    pub fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        by_avx!(self a, other b, then c, otherwise d => _mm256_blendv_ps(d, c, _mm256_cmp_ps::<_CMP_LT_OQ>(a, b)));
        each!(lane => if self.0[lane] < other.0[lane] { then.0[lane] } else { otherwise.0[lane] })
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        by_avx!(self a, other b => _mm256_min_ps(a, b));
        self.if_less(other, self, other)
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        by_avx!(self a, other b => _mm256_max_ps(a, b));
        other.if_less(self, self, other)
    }

    #[inline(always)]
    pub fn positive_part(self) -> Self {
        self.max(Lanes::ZERO)
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        by_avx!(self a => _mm256_sqrt_ps(a));
        each!(lane => self.0[lane].sqrt())
    }

    /// A bit for each lane in which `self` is less than `other`.
    #[inline(always)]
    pub fn lanes_below(self, other: Self) -> u32 {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::x86_64::{__m128, _mm_cmplt_ps, _mm_movemask_ps};
            // SAFETY: any eight numbers are two valid vectors, and every x86-64 processor has these instructions.
            unsafe {
                let [own, its] = [std::hint::black_box(self - other), Lanes::ZERO]
                    .map(|lanes| std::mem::transmute::<[f32; LANES], [__m128; 2]>(lanes.0));
                (_mm_movemask_ps(_mm_cmplt_ps(own[0], its[0])) | _mm_movemask_ps(_mm_cmplt_ps(own[1], its[1])) << 4)
                    as u32
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        (0..LANES).fold(0, |bits, lane| bits | u32::from(self.0[lane] < other.0[lane]) << lane)
    }

    #[inline(always)]
    pub fn sum(self) -> f32 {
        // Else the compiler splits the whole calculation before it into pairs of lanes.
        let lanes = std::hint::black_box(self).0;
        ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]))
    }
}

/// The numbers of the bits that are set.
#[inline(always)]
pub fn set_lanes(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

macro_rules! operators {
    ($($name:ident $method:ident $sign:tt $instruction:ident),*) => {$(
        impl<const AVX: bool> $name for Lanes<AVX> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                by_avx!(self a, other b => $instruction(a, b));
                each!(lane => self.0[lane] $sign other.0[lane])
            }
        }

        impl<const AVX: bool> $name<f32> for Lanes<AVX> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f32) -> Self {
                self $sign Self::all(other)
            }
        }
    )*};
}
operators!(Add add + _mm256_add_ps, Sub sub - _mm256_sub_ps, Mul mul * _mm256_mul_ps, Div div / _mm256_div_ps);

impl<const AVX: bool> Neg for Lanes<AVX> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        by_avx!(self a => _mm256_xor_ps(a, _mm256_set1_ps(-0.0)));
        each!(lane => -self.0[lane])
    }
}

impl<const AVX: bool> AddAssign for Lanes<AVX> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const AVX: bool> SubAssign for Lanes<AVX> {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
