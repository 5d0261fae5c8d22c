//! Finds circles of calls. Variables are static, so a function cannot run twice at once.

use super::Checker;
use crate::report::Span;

/// How many calls of a long circle are marked in the source.
const CALLS_SHOWN: usize = 8;

/// A function on the way down, with the count of its calls that have been followed.
struct Visit {
    function: usize,
    followed: usize,
}

impl Checker<'_> {
    /// The [height](crate::ir::Function::height) of each function. Every circle is reported.
    pub(super) fn call_heights(&mut self) -> Vec<usize> {
        let mut heights = vec![0; self.reached.len()];
        let mut depth_on_path = vec![None; self.reached.len()];

        for root in 0..self.reached.len() {
            let mut path = vec![Visit { function: root, followed: 0 }];
            while let Some(&Visit { function, followed }) = path.last().filter(|_| heights[root] == 0) {
                let depth = path.len() - 1;
                depth_on_path[function] = Some(depth);

                let calls = &self.reached[function].calls;
                let Some(&(callee, _)) = calls.get(followed) else {
                    heights[function] = 1 + calls.iter().map(|&(callee, _)| heights[callee]).max().unwrap_or(0);
                    depth_on_path[function] = None;
                    path.pop();
                    continue;
                };

                path[depth].followed += 1;
                match depth_on_path[callee] {
                    Some(start) => self.report_circle(&path[start..]),
                    None if heights[callee] == 0 => path.push(Visit { function: callee, followed: 0 }),
                    None => {}
                }
            }
        }
        heights
    }

    /// The latest call of each function of `circle` leads to the next, and that of the last to the first.
    fn report_circle(&mut self, circle: &[Visit]) {
        if self.report.diagnostics.is_full() && self.report.diagnostics.has_errors() {
            return;
        }
        let name = |function: usize| self.reached[function].name();
        let call = |visit: &Visit| -> (usize, Span) { self.reached[visit.function].calls[visit.followed - 1] };
        let Some((last, earlier)) = circle.split_last() else { return };

        let chain: Vec<&str> = circle.iter().chain(&circle[..1]).map(|visit| name(visit.function)).collect();
        let message = format!("`{}` is recursive: {}", chain[0], chain.join(" -> "));
        let help = "a function's variables are static, so it cannot be called while it runs; use a loop and an array";

        let mut error = self.report.error(call(last).1, message).help(help);
        for visit in earlier.iter().take(CALLS_SHOWN) {
            let (callee, at) = call(visit);
            error = self.report.also(error, at, format!("`{}` calls `{}`", name(visit.function), name(callee)));
        }
        self.report.push(error);
    }
}
