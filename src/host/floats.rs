//! The floating-point state of a thread: traps, flags, the rounding mode and flush-to-zero.
//!
//! The predicates are exact only when results round to nearest and underflow gradually, and the searches pass
//! through infinities. A host may have set anything else, and must find that again.

#![allow(unsafe_code, reason = "the registers have no safe interface")]

use std::hint::black_box;

use processor::State;

/// The host's state, put aside for the default one until this is dropped.
pub(crate) struct HostFloats(State);

impl HostFloats {
    /// The work that follows must be [`fenced`].
    #[inline]
    pub fn put_aside() -> Self {
        Self(State::replace_by_default())
    }

    /// Runs the host's own code in its own state. What it changes there stays changed.
    pub fn lend<T>(&mut self, callback: impl FnOnce() -> T) -> T {
        self.0.restore();
        let answer = fenced(callback);
        self.0 = State::replace_by_default();
        answer
    }
}

impl Drop for HostFloats {
    #[inline]
    fn drop(&mut self) {
        self.0.restore();
    }
}

#[inline]
pub(crate) fn with_default_floats<T>(work: impl FnOnce() -> T) -> T {
    let _host = HostFloats::put_aside();
    fenced(work)
}

/// The compiler knows of no such state, and would otherwise be free to move arithmetic across a change of it.
#[inline(always)]
pub(crate) fn fenced<T>(mut work: impl FnOnce() -> T) -> T {
    black_box(&mut work);
    let mut result = work();
    black_box(&mut result);
    result
}

#[cfg(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2")))]
mod processor {
    use std::arch::asm;

    /// All traps masked, and rounding to nearest.
    const DEFAULT: u32 = 0x1f80;
    const FLAGS: u32 = 0x3f;
    /// The old unit has a state of its own. It returns doubles in 32-bit code, and serves MinGW's mathematics.
    const USES_X87: bool = cfg!(any(target_arch = "x86", all(windows, target_env = "gnu")));

    pub struct State {
        mxcsr: u32,
        x87: [u32; 7],
    }

    impl State {
        #[inline]
        pub fn replace_by_default() -> Self {
            let mut state = Self { mxcsr: read(), x87: [0; 7] };
            if state.mxcsr & !FLAGS != DEFAULT {
                write(DEFAULT);
            }
            if USES_X87 {
                // SAFETY: the environment has 28 bytes, and the clobbers leave the unit's stack empty.
                unsafe { asm!("fnstenv [{}]", "fninit", in(reg) &raw mut state.x87, clobber_abi("C")) };
            }
            state
        }

        #[inline]
        pub fn restore(&self) {
            if read() != self.mxcsr {
                write(self.mxcsr);
            }
            if USES_X87 {
                // SAFETY: this environment was stored above, also with an empty stack.
                unsafe { asm!("fldenv [{}]", in(reg) &raw const self.x87, clobber_abi("C")) };
            }
        }
    }

    #[inline]
    fn read() -> u32 {
        let mut value = 0;
        // SAFETY: it writes these four bytes and nothing else.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut value, options(nostack)) };
        value
    }

    #[inline]
    fn write(value: u32) {
        // SAFETY: the value is the default or was read from the register, so it has no reserved bit.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const value, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod processor {
    use std::arch::asm;

    pub struct State {
        control: u64,
        flags: u64,
    }

    impl State {
        #[inline]
        pub fn replace_by_default() -> Self {
            let (control, flags): (u64, u64);
            // SAFETY: any code may use both registers, and 0 is the default.
            unsafe {
                asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) flags, options(nostack));
                if control != 0 {
                    asm!("msr fpcr, xzr", options(nostack));
                }
            }
            Self { control, flags }
        }

        #[inline]
        pub fn restore(&self) {
            // SAFETY: both values were read from these registers.
            unsafe {
                if self.control != 0 {
                    asm!("msr fpcr, {}", in(reg) self.control, options(nostack));
                }
                asm!("msr fpsr, {}", in(reg) self.flags, options(nostack));
            }
        }
    }
}

#[cfg(all(target_arch = "arm", target_abi = "eabihf"))]
mod processor {
    use std::arch::asm;

    pub struct State(u32);

    impl State {
        #[inline]
        pub fn replace_by_default() -> Self {
            let state;
            // SAFETY: any code may use the register, and 0 is the default.
            unsafe { asm!("vmrs {}, fpscr", "vmsr fpscr, {}", out(reg) state, in(reg) 0, options(nostack)) };
            Self(state)
        }

        #[inline]
        pub fn restore(&self) {
            // SAFETY: the value was read from this register.
            unsafe { asm!("vmsr fpscr, {}", in(reg) self.0, options(nostack)) };
        }
    }
}

/// WebAssembly has no such state. On any other processor the host must call with the default one.
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "x86", target_feature = "sse2"),
    target_arch = "aarch64",
    all(target_arch = "arm", target_abi = "eabihf")
)))]
mod processor {
    pub struct State;

    impl State {
        pub fn replace_by_default() -> Self {
            Self
        }

        pub fn restore(&self) {}
    }
}
