//! Chooses an instruction set at run time.

use std::{fmt, sync::OnceLock};

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use super::neon::Neon;
use super::{Task, portable::Portable};
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx512::Avx512, sse2::Sse2};

/// A SIMD instruction set that this processor has. Every kernel gives the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Choice);

/// `SEMI_LS_SIMD` names a kernel that does not exist or that this processor lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KernelError(String);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Choice {
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Sse2(Sse2),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(Neon),
    Portable,
}

impl Kernel {
    /// The kernels of this processor, fastest first. The last is always `portable`.
    pub fn available() -> impl Iterator<Item = Kernel> {
        let candidates = [
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Choice::Avx512),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Choice::Avx2),
            #[cfg(target_arch = "x86_64")]
            Some(Choice::Sse2(Sse2)),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Neon::detect().map(Choice::Neon),
            Some(Choice::Portable),
        ];
        candidates.into_iter().flatten().map(Kernel)
    }

    /// The kernel that the environment variable `SEMI_LS_SIMD` forces, or else the fastest.
    pub fn from_env() -> Result<Kernel, KernelError> {
        let name = std::env::var_os("SEMI_LS_SIMD").unwrap_or_default();
        Kernel::available()
            .find(|kernel| name.is_empty() || name.eq_ignore_ascii_case(kernel.name()))
            .ok_or_else(|| KernelError(name.to_string_lossy().into_owned()))
    }

    /// `avx512`, `avx2`, `sse2`, `neon` or `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Choice::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Choice::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Choice::Sse2(_) => "sse2",
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Choice::Neon(_) => "neon",
            Choice::Portable => "portable",
        }
    }

    #[inline]
    pub(crate) fn run<T: Task>(self, task: T) -> T::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Choice::Avx512(isa) => isa.run(task),
            #[cfg(target_arch = "x86_64")]
            Choice::Avx2(isa) => isa.run(task),
            #[cfg(target_arch = "x86_64")]
            Choice::Sse2(isa) => run_baseline(isa, task),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Choice::Neon(isa) => run_baseline(isa, task),
            Choice::Portable => run_baseline(Portable, task),
        }
    }
}

/// [`Kernel::from_env`], read once; the fastest kernel if that fails.
impl Default for Kernel {
    fn default() -> Kernel {
        static CHOSEN: OnceLock<Kernel> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let forced = Kernel::from_env().ok();
            forced.or_else(|| Kernel::available().next()).unwrap_or(Kernel(Choice::Portable))
        })
    }
}

impl fmt::Display for KernelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Kernel::available().map(Kernel::name).collect();
        write!(f, "SEMI_LS_SIMD is {:?}, but this processor has: {}", self.0, names.join(", "))
    }
}

impl std::error::Error for KernelError {}

/// The entry point of kernels that need no features beyond the target's own.
#[inline(never)]
fn run_baseline<T: Task>(isa: impl super::Isa, task: T) -> T::Output {
    task.run(isa)
}
