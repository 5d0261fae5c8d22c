//! Native code generation shared by Cartwheel's compiled back ends.
//!
//! A [`Jit`] compiles Cranelift functions for the processor that it runs on and owns their code.
//! Compiled code reaches Rust helpers with `call_indirect` on their addresses, so nothing is linked.
//! The machines depend on this crate only with their feature `native`.
//!
//! ```
//! use cartwheel_jit::codegen::ir::{InstBuilder, types::I32};
//! use cartwheel_jit::{Effort, Jit};
//!
//! let mut jit = Jit::new(Effort::Optimised)?;
//! let code = jit.define(jit.signature(&[I32], &[I32]), |builder| {
//!     let block = builder.create_block();
//!     builder.append_block_params_for_function_params(block);
//!     builder.switch_to_block(block);
//!
//!     let word = builder.block_params(block)[0];
//!     let doubled = builder.ins().iadd(word, word);
//!     builder.ins().return_(&[doubled]);
//! })?;
//!
//! // SAFETY: this is the signature that it was defined with, and `jit` outlives the call.
//! let double: extern "C" fn(i32) -> i32 = unsafe { std::mem::transmute(code.as_ptr()) };
//! assert_eq!(double(21), 42);
//! # Ok::<(), cartwheel_jit::JitError>(())
//! ```

use std::mem::ManuallyDrop;

pub use cranelift_codegen as codegen;
pub use cranelift_frontend as frontend;
pub use cranelift_module as module;

use codegen::ir::{AbiParam, Function, Signature, Type, UserFuncName};
use codegen::isa::TargetIsa;
use codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use frontend::{FunctionBuilder, FunctionBuilderContext};
use module::Module;

/// Why there is no native code. The caller goes on with its interpreter.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JitError {
    /// Cranelift has no back end for this processor.
    #[error("no native code can be made for this processor: {0}")]
    Unsupported(String),
    /// The function was refused, or the system gave no executable memory.
    #[error("compiling failed: {0}")]
    Failed(String),
}

/// How hard the compiler works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Instructions are selected as written, for callers that have optimised already.
    AsWritten,
    /// Constants are folded, common values shared and invariant ones hoisted.
    Optimised,
}

/// The address of a compiled function, valid until its [`Jit`] is dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code(usize);

impl Code {
    /// The address, to be transmuted to an `extern "C"` function of the signature it was defined with.
    pub fn as_ptr(self) -> *const u8 {
        std::ptr::with_exposed_provenance(self.0)
    }
}

/// A compiler for the host, and the owner of what it has compiled. Dropping it frees the code.
pub struct Jit {
    module: ManuallyDrop<JITModule>,
}

impl Jit {
    /// Makes a compiler that uses every feature of this processor that Cranelift knows.
    pub fn new(effort: Effort) -> Result<Self, JitError> {
        let unsupported = |cause: &dyn ToString| JitError::Unsupported(cause.to_string());
        let mut flags = settings::builder();
        for (name, value) in [
            ("opt_level", if effort == Effort::Optimised { "speed" } else { "none" }),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
            ("unwind_info", "false"),
            // Large frames must touch each page in turn, or they could step over the stack's guard.
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
        ] {
            flags.set(name, value).map_err(|error| unsupported(&error))?;
        }

        let host = cranelift_native::builder().map_err(|error| unsupported(&error))?;
        let isa = host.finish(settings::Flags::new(flags)).map_err(|error| unsupported(&error))?;
        let module = JITModule::new(JITBuilder::with_isa(isa, module::default_libcall_names()));
        Ok(Self { module: ManuallyDrop::new(module) })
    }

    /// The processor that code is made for.
    pub fn isa(&self) -> &dyn TargetIsa {
        self.module.isa()
    }

    /// The type of an address.
    pub fn pointer_type(&self) -> Type {
        self.isa().pointer_type()
    }

    /// The signature of an `extern "C"` function.
    pub fn signature(&self, parameters: &[Type], results: &[Type]) -> Signature {
        let mut signature = self.module.make_signature();
        signature.params.extend(parameters.iter().copied().map(AbiParam::new));
        signature.returns.extend(results.iter().copied().map(AbiParam::new));
        signature
    }

    /// Compiles the function that `build` writes. Blocks that it leaves unsealed are sealed for it.
    pub fn define(&mut self, signature: Signature, build: impl FnOnce(&mut FunctionBuilder)) -> Result<Code, JitError> {
        let mut function = Function::with_name_signature(UserFuncName::default(), signature);
        let mut scratch = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut function, &mut scratch);

        build(&mut builder);
        builder.seal_all_blocks();
        builder.finalize(self.module.target_config());
        self.define_function(function)
    }

    /// Compiles a function that is already built.
    pub fn define_function(&mut self, function: Function) -> Result<Code, JitError> {
        let failed = |error: module::ModuleError| JitError::Failed(format!("{error:?}"));
        let id = self.module.declare_anonymous_function(&function.signature).map_err(failed)?;
        self.module.define_function(id, &mut codegen::Context::for_function(function)).map_err(failed)?;
        self.module.finalize_definitions().map_err(failed)?;
        Ok(Code(self.module.get_finalized_function(id).expose_provenance()))
    }
}

impl Drop for Jit {
    #[allow(unsafe_code)]
    fn drop(&mut self) {
        // SAFETY: the module is not used again, and whoever calls a `Code` must keep its `Jit` alive.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}

#[cfg(test)]
mod tests {
    use super::codegen::ir::{InstBuilder, types::I32};
    use super::*;

    #[test]
    #[allow(unsafe_code)]
    fn code_made_on_one_thread_runs_on_another() {
        let compile = || {
            let mut jit = Jit::new(Effort::Optimised).unwrap();
            let code = jit.define(jit.signature(&[I32], &[I32]), |builder| {
                let block = builder.create_block();
                builder.append_block_params_for_function_params(block);
                builder.switch_to_block(block);
                let value = builder.block_params(block)[0];
                let square = builder.ins().imul(value, value);
                builder.ins().return_(&[square]);
            });
            (jit, code.unwrap())
        };
        let (_jit, code) = std::thread::spawn(compile).join().unwrap();
        // SAFETY: this is the signature that it was defined with, and `_jit` is alive.
        let square: extern "C" fn(i32) -> i32 = unsafe { std::mem::transmute(code.as_ptr()) };
        assert_eq!(square(-12), 144);
    }
}
