//! Building a function once for each width of vector.

/// Compiles each function for AVX-512, AVX2 and the target's baseline, and picks one at run time.
macro_rules! wide {
    ($($function:item)*) => {$(
        #[multiversion::multiversion(targets(
            "x86_64+avx512f+avx512bw+avx512dq+avx512vl+bmi1+bmi2+popcnt",
            "x86_64+avx2+fma+bmi1+bmi2+popcnt",
        ))]
        $function
    )*};
}

pub(crate) use wide;
