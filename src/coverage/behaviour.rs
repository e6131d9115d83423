//! All that is known of what one test did.

use crate::{
    Result, memory,
    random::{SplitMix, absorb_text},
    wire::{Reader, Writer, damaged},
};

/// A test keeps so many of the features that it reports.
const MAX_OUTPUTS: usize = 4096;

/// A *site* is a place in the code, by a hash that is the same in every run of one program.
#[derive(Default)]
pub(crate) struct Behaviour {
    /// Each site, and how often the test reached it.
    pub branches: Vec<(u32, u32)>,
    pub comparisons: Vec<Comparison>,
    pub string_calls: Vec<StringCall>,
    /// The operands of those calls, end to end.
    strings: Vec<u8>,
    /// The features that the property has reported: the hash of a name, and a value.
    pub outputs: Vec<(u32, f64)>,
}

/// All that a test did at the site of one comparison.
#[derive(Clone, Copy)]
pub(crate) struct Comparison {
    pub site: u32,
    pub operands: Operands,
    /// Whether the right one is known to be a constant.
    pub is_constant: bool,
    pub was_equal: bool,
    /// The bits of those that came nearest without being equal, if any did.
    pub left: u64,
    pub right: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operands {
    /// Of so many bytes.
    Integers(u8),
    Reals,
    /// The last value of a `switch`, of so many bytes, and any one of its cases.
    Switch(u8),
}

/// A comparison of two strings, or with an empty left one a search for the right one.
#[derive(Clone, Copy)]
pub(crate) struct StringCall {
    pub site: u32,
    /// If the right string is among the program's constants: the site of its first byte.
    pub constant: Option<u32>,
    pub has_matched: bool,
    start: u16,
    lengths: [u8; 2],
}

impl Operands {
    const ALL: [Self; 9] = {
        use Operands::*;
        [
            Integers(1),
            Integers(2),
            Integers(4),
            Integers(8),
            Reals,
            Switch(1),
            Switch(2),
            Switch(4),
            Switch(8),
        ]
    };

    pub fn bytes(self) -> usize {
        match self {
            Self::Integers(bytes) | Self::Switch(bytes) => bytes.into(),
            Self::Reals => 8,
        }
    }

    /// An integer operand as a signed one. The hooks are not told whether it is.
    #[inline]
    pub fn signed(self, bits: u64) -> i64 {
        let spare = 64 - 8 * self.bytes();
        (bits << spare) as i64 >> spare
    }
}

impl Comparison {
    /// The operand to look for in an input, and the one to put in its place. A constant is in no input.
    pub fn replacement(&self, random: &mut SplitMix) -> (u64, u64) {
        let Self { left, right, is_constant, .. } = *self;
        if is_constant || random.chance(0.5) { (left, right) } else { (right, left) }
    }

    /// The left operand less the right.
    #[inline]
    pub fn difference(&self) -> f64 {
        match self.operands {
            Operands::Reals => f64::from_bits(self.left) - f64::from_bits(self.right),
            integers => integers.signed(self.left.wrapping_sub(self.right)) as f64,
        }
    }
}

impl Behaviour {
    pub fn is_empty(&self) -> bool {
        self.branches.is_empty()
            && self.comparisons.is_empty()
            && self.string_calls.is_empty()
            && self.outputs.is_empty()
    }

    pub fn clear(&mut self) {
        self.branches.clear();
        self.comparisons.clear();
        self.string_calls.clear();
        self.strings.clear();
        self.outputs.clear();
    }

    pub fn assign(&mut self, other: &Self) -> Result<()> {
        memory::assign(&mut self.branches, &other.branches)?;
        memory::assign(&mut self.comparisons, &other.comparisons)?;
        memory::assign(&mut self.string_calls, &other.string_calls)?;
        memory::assign(&mut self.strings, &other.strings)?;
        memory::assign(&mut self.outputs, &other.outputs)
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.branches)
            + size_of_val(&*self.comparisons)
            + size_of_val(&*self.string_calls)
            + size_of_val(&*self.strings)
            + size_of_val(&*self.outputs)
    }

    pub fn add_output(&mut self, name: &str, value: f64) -> Result<()> {
        if self.outputs.len() == MAX_OUTPUTS {
            return Ok(());
        }
        memory::push(&mut self.outputs, (absorb_text(0, name) as u32, value))
    }

    pub fn add_string_call(
        &mut self,
        site: u32,
        constant: Option<u32>,
        has_matched: bool,
        operands: [&[u8]; 2],
    ) -> Result<()> {
        let length = |side: usize| operands[side].len().try_into().map_err(|_| damaged());
        let start = self.strings.len().try_into().map_err(|_| damaged())?;
        let call =
            StringCall { site, constant, has_matched, start, lengths: [length(0)?, length(1)?] };
        operands.iter().try_for_each(|operand| memory::extend(&mut self.strings, operand))?;
        memory::push(&mut self.string_calls, call)
    }

    pub fn operands_of(&self, call: &StringCall) -> [&[u8]; 2] {
        let (left, rest) = self.strings[call.start.into()..].split_at(call.lengths[0].into());
        [left, &rest[..call.lengths[1].into()]]
    }

    pub fn write(&self, out: &mut Writer<'_>) -> Result<()> {
        out.number(self.branches.len() as u64)?;
        for &(site, count) in &self.branches {
            out.number(site.into())?;
            out.number(count.into())?;
        }
        out.number(self.comparisons.len() as u64)?;
        for &Comparison { site, operands, is_constant, was_equal, left, right } in &self.comparisons
        {
            let kind = Operands::ALL.iter().position(|&kind| kind == operands).unwrap_or(0) as u64;
            out.numbers([site.into(), kind, is_constant.into(), was_equal.into(), left, right])?;
        }
        out.number(self.string_calls.len() as u64)?;
        for call in &self.string_calls {
            let constant = call.constant.map_or(0, |site| u64::from(site) + 1);
            out.numbers([call.site.into(), constant, call.has_matched.into()])?;
            self.operands_of(call).iter().try_for_each(|operand| out.bytes(operand))?;
        }
        out.number(self.outputs.len() as u64)?;
        for &(name, value) in &self.outputs {
            out.number(name.into())?;
            out.number(value.to_bits())?;
        }
        Ok(())
    }

    pub fn read(from: &mut Reader<'_>) -> Result<Self> {
        let (mut behaviour, bools) = (Self::default(), &[false, true]);
        for _ in 0..from.number::<usize>()? {
            memory::push(&mut behaviour.branches, (from.number()?, from.number()?))?;
        }
        for _ in 0..from.number::<usize>()? {
            let comparison = Comparison {
                site: from.number()?,
                operands: from.one_of(&Operands::ALL)?,
                is_constant: from.one_of(bools)?,
                was_equal: from.one_of(bools)?,
                left: from.number()?,
                right: from.number()?,
            };
            memory::push(&mut behaviour.comparisons, comparison)?;
        }
        for _ in 0..from.number::<usize>()? {
            let (site, constant) = (from.number()?, from.number::<u64>()?.checked_sub(1));
            let (has_matched, operands) = (from.one_of(bools)?, [from.bytes()?, from.bytes()?]);
            let constant = constant.map(|site| site as u32);
            behaviour.add_string_call(site, constant, has_matched, operands)?;
        }
        for _ in 0..from.number::<usize>()? {
            memory::push(&mut behaviour.outputs, (from.number()?, f64::from_bits(from.number()?)))?;
        }
        Ok(behaviour)
    }
}
