//! Random programs. Most are nearly well behaved, which is what takes the fast paths to their edges.

use fastrand::Rng;

pub struct Generator {
    random: Rng,
    /// In how many of a hundred places a pass does something that ties it to other passes.
    mischief: u32,
    /// In how many of a hundred places it hands a word on to the next pass or round, in a way that lanes can follow.
    carrying: u32,
    subroutines: u32,
}

impl Generator {
    pub fn program(seed: u64) -> String {
        let mut random = Rng::with_seed(seed);
        let mischief = [0, 0, 3, 10, 30][random.usize(..5)];
        let carrying = [0, 10, 30][random.usize(..3)];
        let mut generator = Self { random, mischief, carrying, subroutines: 0 };
        let dialect = generator.one_of(&["", "", "\\#dialect manual\n"]);
        let code = if generator.random.u8(..6) == 0 { generator.noise(40) } else { generator.sections() };
        format!("{dialect}{code}{}", generator.one_of(&["", "", "$1234ABCD5", "$0000000300000012o7"]))
    }

    fn sections(&mut self) -> String {
        let mut code = String::new();
        for index in 0..self.random.u32(..4) {
            code += &format!("{:X}{{{}}}", 0x10 + index, self.steps(1).replace('}', ""));
            self.subroutines += 1;
        }
        code += self.one_of(&["", "d0!d1!d2!d3!", "d0!1)1!5,2!d3!"]);
        // Enough instructions that the rest lies across several pieces of native code.
        code += &"d5r+".repeat(if self.random.u8(..12) == 0 { 90 } else { 0 });
        code += &self.steps(3);
        if self.random.u8(..4) == 0 {
            code += &self.long_loop();
        }
        code += self.one_of(&["^^", "x+^", "^^", "", "^", "^^d1r", "^^dd", "^^+d", "^^x1)^x"]);
        if self.random.bool() {
            code += &format!("Md{}^", self.steps(2));
        }
        code
    }

    /// Code that changes the top of the stack and, but for mischief, nothing under it.
    fn steps(&mut self, depth: u32) -> String {
        (0..self.random.u32(1..4)).map(|_| self.step(depth)).collect()
    }

    fn step(&mut self, depth: u32) -> String {
        if self.random.u32(..100) < self.mischief {
            return self.mischievous_step();
        }
        if self.random.u32(..100) < self.carrying {
            return self.carrying_step();
        }
        let inner = depth.saturating_sub(1);
        match self.random.u32(..if depth == 0 { 8 } else { 19 }) {
            0 => self.one_of(&["~", "q", "s", "d<+", "d>^", "d=+", "d5r^", "dPsR+"]).to_owned(),
            1..=3 => format!("{}{}", self.operand(), self.operator()),
            4 => format!("{}x{}", self.operand(), self.operator()),
            5 => format!("d{}!", self.one_of(&["0", "1", "2", "3", "0", "i"])),
            6 => format!("d{}!", self.address()),
            7 => format!("d1r d~ {}{}+", self.one_of(&["2)Ar1&", "1", "2)8l1&"]), self.one_of(&[")^^", "("])),
            8 => format!("{}?{};", self.condition(), self.steps(inner).replace([';', ':', '?'], "")),
            9 => format!("{}?{}:{};", self.condition(), self.steps(0), self.steps(0)),
            10 => format!("{}?{}:{};", self.condition(), self.steps(inner), self.steps(inner)),
            11 | 12 => format!("{}X{}L", self.count(), self.steps(inner)),
            13 => format!("{}[x{}x1-d]p", self.count(), self.steps(inner)),
            14 => format!(" 5X{}{}?L:{};", self.steps(0), self.condition(), self.one_of(&["RpR+", "i+", "Rp"])),
            15 => format!("{}{}{}", self.operand(), self.steps(inner), self.operator()),
            _ if self.subroutines == 0 => self.steps(inner),
            16 => format!(" {:X}V", 0x10 + self.random.u32(..self.subroutines)),
            _ => format!("d{:X}l7FFF&{:X}%10+V", self.random.u32(..16), self.subroutines),
        }
    }

    fn carrying_step(&mut self) -> String {
        let (cell, operator) = (self.one_of(&[" 5", " 6", " 7"]), self.operator());
        match self.random.u32(..9) {
            0 | 1 => format!("{cell}@{operator}d{cell}!"),
            2 => format!("{cell}@x{cell}!"),
            3 => format!("{cell}@{}{cell}!", self.steps(0)),
            4 => format!("{cell}@{operator}"),
            5 => format!(" {:X}){operator}", self.random.u32(1..7)),
            6 => format!("R{operator}dP"),
            7 => format!(" {:X}G{operator}", self.random.u32(..32)),
            _ => format!("d{:X}({}", self.random.u32(1..5), self.steps(0)),
        }
    }

    /// A loop with enough rounds for the lanes, which few passes run.
    fn long_loop(&mut self) -> String {
        let guard = self.one_of(&["z7F&?:", "z1FF&44-?:", "z8r3FF&d9@^x9!?", "z8r3FF&9@^?z8r3FF&9!", " 9@?:1,9!"]);
        let count = self.one_of(&[" 50", " 100", " 500", "z3F&42+"]);
        let (body, after) = match self.random.u32(..4) {
            0 => (format!("i{}i100+!", self.steps(1)), " 120@5!"),
            1 => (format!("i{}{}", self.steps(1), self.operator()), "d5!"),
            2 => (format!("i{}", self.steps(1)), ""),
            _ => (self.steps(1), "d6!"),
        };
        // A loop that leaves a word in each round is followed by one that takes them again.
        let clean_up = if after.is_empty() { format!("{count}X^L") } else { after.to_owned() };
        format!("{guard}{count}X{}L{clean_up};", body.replace([';', ':'], "").replace('?', "p"))
    }

    fn mischievous_step(&mut self) -> String {
        let action = match self.random.u32(..10) {
            0 | 1 => self.noise(3),
            2 => format!("d{}(", self.far_index()),
            3 => format!("d{}!", self.wild_address()),
            4 => format!("{}@+", self.wild_address()),
            5 => format!("{})+", self.far_index()),
            6 => format!(" .{:04X}J", self.random.u32(..80)),
            _ => self
                .one_of(&[" 4@1+4!", " 4@+", "d4!", " 5G+", "dP", "R+", "d", "p", "wpp+", "w+", "d.FFFF&?:T;"])
                .to_owned(),
        };
        match self.random.u32(..3) {
            0 => action,
            _ => format!("z{:X}&?:{action};", [0x3F, 0xFF, 0x3FF, 0x2AAA][self.random.usize(..4)]),
        }
    }

    fn operand(&mut self) -> String {
        match self.random.u32(..9) {
            0 | 1 => format!(" {:X}.{:04X} ", self.random.u16(..) >> self.random.u32(..16), self.random.u16(..)),
            2 => format!(" {:X}@", self.random.u32(..4)),
            3 => format!("{}@", self.address()),
            4 => self.one_of(&[" FFFF)", " 0100.0001)", " 130)", "d.3F&.0001|)"]).to_owned(),
            _ => self.one_of(&["d", "d", "d7r", " 1)", "i", "j", "z", "U", " 0 ", " FFFF.FFFF ", " 8000 "]).to_owned(),
        }
    }

    fn address(&mut self) -> String {
        let choices =
            ["d8l3&", "z3&", "z7&2+", "zFFFF&.0001|", "z1+FFFF&.0001|", "z40-FFFF&.0001|", "d1FF&", "dFF&.000D|"];
        self.one_of(&choices).to_owned()
    }

    fn wild_address(&mut self) -> String {
        let choices = [
            "d",
            "d9r",
            "z",
            "z1-",
            "z3+",
            "z2-",
            "z90+",
            "z50-",
            " C001.000C",
            " C002.000C",
            " C000.000C",
            " 8001.000C",
            " 11",
            " 80.000E",
        ];
        self.one_of(&choices).to_owned()
    }

    fn far_index(&mut self) -> String {
        self.one_of(&[" 3", " 4", " 20", " 100", " FFFF.FFFF", " FFFD.FFFF", "z7&", "d", " FFFF", " .0002"]).to_owned()
    }

    fn condition(&mut self) -> &'static str {
        self.one_of(&["d<", "d.1&", "d.02&", "z1&", "z40&", "z1FF&", "z100&", " 0@>", " 1", " 0"])
    }

    fn count(&mut self) -> &'static str {
        self.one_of(&[" 1", " 3", " 2", "z3&1+", "d9l3&1+", "z6r1&2+"])
    }

    fn operator(&mut self) -> &'static str {
        self.one_of(&["+", "-", "*", "/", "%", "&", "|", "^", "r", "l", "a", "+", "^"])
    }

    fn noise(&mut self, most: usize) -> String {
        let alphabet = b"0123F.,,,+-*/%q&|^rl~sa<>=dddpxv)(zPR@!GU?:;;XLij[]J{}VMwy";
        (0..self.random.usize(1..=most)).map(|_| alphabet[self.random.usize(..alphabet.len())] as char).collect()
    }

    fn one_of(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }
}
