//! Rebuilds the executable when a file joins or leaves the bundled library, which the compiler cannot see.

fn main() {
    println!("cargo::rerun-if-changed=cartridges");
}
