//! From text to tokens. Any literal is read; whether it fits shows only when the property draws.

use super::{RANDOM, word_len};
use crate::{
    Error, Result,
    domain::{BigInteger, TimeKind},
    draws::{MAX_BULK, MAX_DEPTH, MAX_TOKENS, Run, Tag, Token, character_token},
    error::{bail, error},
    formats::notation::{excerpt, whole_number},
    memory,
};

/// Adds the input that `text` opens with to `tokens`, and returns what follows it. It ends with its
/// line, unless a bracket is open.
pub(crate) fn parse<'a>(text: &'a str, tokens: &mut Vec<Token>) -> Result<&'a str> {
    let mut parser = Parser { rest: text, tokens, depth: 0 };
    parser.span(Tag::Item, |parser| parser.side_by_side())?;
    match parser.rest.chars().next() {
        None | Some('\n' | '\r') => Ok(parser.rest),
        _ => Err(parser.unexpected()),
    }
}

struct Parser<'a, 'b> {
    rest: &'a str,
    tokens: &'b mut Vec<Token>,
    depth: usize,
}

impl Parser<'_, '_> {
    fn unexpected(&self) -> Error {
        match excerpt(self.rest).lines().next().unwrap_or_default() {
            "" => error!(BadData, "a value, a closing bracket or a closing quote is missing"),
            text => error!(BadData, "{text:?} is not understood"),
        }
    }

    fn push(&mut self, token: Token) -> Result<()> {
        if self.tokens.len() >= MAX_TOKENS {
            bail!(BadData, "it has more than {MAX_TOKENS} values and ends of spans");
        }
        memory::push(self.tokens, token)
    }

    fn span(&mut self, tag: Tag, inside: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH + 1 {
            bail!(BadData, "it is more than {MAX_DEPTH} spans deep");
        }
        self.push(Token::bare(tag, 0))?;
        inside(self)?;
        self.depth -= 1;
        self.push(Token::CLOSE)
    }

    fn take(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Passes over space and comments, and returns what comes next.
    fn peek(&mut self) -> Option<char> {
        let (is_bracketed, is_break) = (self.depth > 1, |c: char| matches!(c, '\n' | '\r'));
        loop {
            self.rest = self.rest.trim_start_matches(|c: char| {
                (c.is_whitespace() || c == '\u{1a}') && (is_bracketed || !is_break(c))
            });
            if !self.rest.starts_with('#') {
                return self.rest.chars().next();
            }
            self.rest = self.rest.trim_start_matches(|c| !is_break(c));
        }
    }

    /// One value or more, with space or a colon between them.
    fn side_by_side(&mut self) -> Result<()> {
        loop {
            self.value()?;
            self.peek();
            if !self.take(":") && self.peek().is_none_or(|c| ",)]}*\n\r".contains(c)) {
                return Ok(());
            }
        }
    }

    /// What lies before `close`, with commas between. Those of a collection are its items.
    fn sequence(&mut self, close: &str, are_items: bool) -> Result<()> {
        while !(self.peek().is_some() && self.take(close)) {
            if are_items {
                self.element()?
            } else {
                self.side_by_side()?
            }
            if !self.take(",") && !self.rest.starts_with(close) {
                return Err(self.unexpected());
            }
        }
        Ok(())
    }

    /// An item, or a run of numbers.
    fn element(&mut self) -> Result<()> {
        let start = self.tokens.len();
        self.span(Tag::Item, Self::side_by_side)?;
        self.repeat(start, 1)
    }

    /// Quoted bytes and runs, with `+` between them.
    fn bytes(&mut self) -> Result<()> {
        // The span of the bytes is no bracket, within which a line could break.
        self.depth -= 1;
        loop {
            let start = self.tokens.len();
            if self.peek().is_some_and(|c| matches!(c, 'b' | 'B'))
                && self.rest[1..].starts_with(['"', '\''])
            {
                self.rest = &self.rest[1..];
                self.string(true)?;
            } else if self.rest.starts_with(RANDOM) {
                self.value()?;
                if self.peek() != Some('*') {
                    return Err(self.unexpected());
                }
            } else {
                return Err(self.unexpected());
            }
            self.repeat(start, 0)?;
            // A plus sign may also open a number that stands beside the bytes.
            let is_signed = |rest: &str| {
                rest[1..].starts_with(|c: char| c.is_ascii_digit() || ".iInN".contains(c))
            };
            if self.peek() != Some('+') || is_signed(self.rest) {
                self.depth += 1;
                return Ok(());
            }
            self.take("+");
        }
    }

    /// If `* COUNT` follows, makes a run of the tokens from `start` on, less so many at each end.
    fn repeat(&mut self, start: usize, margin: usize) -> Result<()> {
        if !(self.peek().is_some() && self.take("*")) {
            return Ok(());
        }
        let (end, _) = (self.tokens.len() - margin, self.peek());
        self.number()?;
        let count = self
            .tokens
            .pop()
            .filter(|count| count.tag == Tag::Uint && count.bits <= MAX_BULK as u64);
        let Some(len) = count.map(|count| count.bits as usize) else {
            bail!(BadData, "the count after a `*` must be a whole number up to {MAX_BULK}");
        };
        let Some(run) = run_of(&self.tokens[start + margin..end], len) else {
            bail!(
                BadData,
                "before a `*` there must be one number, one byte, or {RANDOM}(LEAST, GREATEST, START)"
            );
        };
        self.tokens.truncate(start);
        self.push(run.token())
    }

    fn value(&mut self) -> Result<()> {
        let (next, start) = (self.peek(), self.tokens.len());
        for (open, close, tag) in
            [("[", "]", Tag::List), ("{", "}", Tag::Dict), ("(", ")", Tag::Group)]
        {
            if self.take(open) {
                return self.span(tag, |parser| parser.sequence(close, tag != Tag::Group));
            }
        }
        match next {
            Some('b' | 'B') if self.rest[1..].starts_with(['"', '\'']) => {
                return self.span(Tag::Bytes, Self::bytes);
            }
            Some('"' | '\'' | '“') => self.span(Tag::Text, |parser| parser.string(false))?,
            _ if word_len(self.rest) > 0 => self.word(word_len(self.rest))?,
            _ if let Some(len) = self.time_or_big_integer() => self.word(len)?,
            _ => self.number()?,
        }
        if self.take("(") {
            self.span(Tag::Variant, |parser| {
                parser.tokens[start..].rotate_right(1);
                parser.sequence(")", false)
            })?;
        }
        Ok(())
    }

    fn word(&mut self, len: usize) -> Result<()> {
        let word;
        (word, self.rest) = self.rest.split_at(len);
        self.span(Tag::Word, |parser| {
            word.chars().try_for_each(|c| parser.push(character_token(c)))
        })
    }

    /// The length of one that comes next. Its draw will read it, since only that knows the unit.
    fn time_or_big_integer(&self) -> Option<usize> {
        // No such text is longer, and a line may be.
        let rest = &self.rest[..self.rest.floor_char_boundary(2000)];
        let is_part = |c: char| c.is_alphanumeric() || "+-−._".contains(c);
        let [with_colons, plain] = [true, false].map(|has_colons| {
            let text = rest.split(|c| !(is_part(c) || has_colons && c == ':')).next();
            text.unwrap_or_default().trim_end_matches(':')
        });
        let is_time = |text: &&str| TimeKind::ALL.iter().any(|kind| kind.parse(text).is_some());
        // In a dict, 12:30 is a key and its value.
        let timed = Some(with_colons)
            .filter(|text| text.matches(':').count() == 2 || text.contains(['T', 't']));
        let digits = plain.trim_start_matches(['-', '−']);
        let is_past_64_bits = |n: BigInteger| n.bits() > 64 || n < BigInteger::of(i64::MIN.into());
        let is_big = digits.len() >= 19 && BigInteger::parse(plain).is_ok_and(is_past_64_bits);
        timed.filter(is_time).or(Some(plain).filter(|text| is_big || is_time(text))).map(str::len)
    }

    fn number(&mut self) -> Result<()> {
        let is_place = self.take("@");
        let end = self
            .rest
            .find(|c: char| !c.is_ascii_alphanumeric() && !"+-−._".contains(c))
            .unwrap_or(self.rest.len());
        let text = &self.rest[..end];
        let (is_negative, size) =
            text.strip_prefix(['-', '−']).map_or((false, text), |size| (true, size));
        let real = size.parse::<f64>().ok().filter(|_| !is_place && !size.starts_with('-'));
        let token = match (whole_number(size).filter(|_| !size.contains('.')), real) {
            (Some(n), _) if !is_negative => {
                Token::bare(if is_place { Tag::Choice } else { Tag::Uint }, n)
            }
            (Some(n @ 1..=0x8000_0000_0000_0000), _) if !is_place => {
                Token::bare(Tag::Int, n.wrapping_neg())
            }
            (_, Some(x)) => Token::bare(Tag::Double, if is_negative { -x } else { x }.to_bits()),
            _ => return Err(self.unexpected()),
        };
        self.rest = &self.rest[end..];
        self.push(token)
    }

    fn next_character(&mut self) -> Result<char> {
        let c = self
            .rest
            .chars()
            .next()
            .filter(|c| !matches!(c, '\n' | '\r'))
            .ok_or_else(|| self.unexpected())?;
        self.rest = &self.rest[c.len_utf8()..];
        Ok(c)
    }

    fn string(&mut self, of_bytes: bool) -> Result<()> {
        let open = self.next_character()?;
        loop {
            let before = self.rest;
            let (code, is_escape) = match self.next_character()? {
                c if c == if open == '“' { '”' } else { open } => return Ok(()),
                '\\' => (self.escape(), true),
                c => (Some(c.into()), false),
            };
            let Some(c) = code.and_then(char::from_u32) else {
                self.rest = before;
                return Err(self.unexpected());
            };
            let byte = |byte: u8| Token::bare(Tag::Byte, byte.into());
            match u8::try_from(c) {
                _ if !of_bytes => self.push(character_token(c))?,
                Ok(code) if is_escape => self.push(byte(code))?,
                _ => {
                    c.encode_utf8(&mut [0; 4]).bytes().try_for_each(|code| self.push(byte(code)))?
                }
            }
        }
    }

    /// Those that JSON, Python, C and Rust have in common, or that one of them has.
    fn escape(&mut self) -> Option<u32> {
        Some(match self.next_character().ok()? {
            'x' => self.hexadecimal(2)?,
            'U' => self.hexadecimal(8)?,
            'u' if self.take("{") => {
                self.hexadecimal(self.rest.find('}')?).filter(|_| self.take("}"))?
            }
            'u' => match self.hexadecimal(4)? {
                high @ 0xD800..0xDC00 if self.take("\\u") => {
                    0x10000
                        + ((high - 0xD800) << 10)
                        + self.hexadecimal(4)?.checked_sub(0xDC00).filter(|&low| low < 0x400)?
                }
                code => code,
            },
            c @ ('"' | '\'' | '\\' | '/') => c.into(),
            c => "0......abtnvfr".find(c).filter(|_| c != '.')? as u32,
        })
    }

    fn hexadecimal(&mut self, digits: usize) -> Option<u32> {
        let (digits, rest) = self.rest.split_at_checked(digits)?;
        self.rest = rest;
        u32::from_str_radix(digits, 16).ok()
    }
}

fn run_of(tokens: &[Token], len: usize) -> Option<Run> {
    let is_number = |token: &Token| matches!(token.tag, Tag::Int | Tag::Uint | Tag::Double);
    match tokens {
        [value] if is_number(value) || value.tag == Tag::Byte => {
            Some(Run::constant(value.tag, value.bits, len))
        }
        [_, word, name @ .., _, least, greatest, start, _]
            if word.tag == Tag::Word
                && name.iter().map(Token::character).eq(RANDOM.chars().map(Some))
                && is_number(least)
                && is_number(greatest)
                && start.tag == Tag::Uint =>
        {
            // A negative end makes both signed, and a real one makes both real.
            let kind = [Tag::Double, Tag::Int]
                .into_iter()
                .find(|&tag| least.tag == tag || greatest.tag == tag);
            let [least, greatest] = [least, greatest].map(|end| match kind {
                Some(Tag::Double) => end.value().to_f64().to_bits(),
                _ => end.bits,
            });
            Some(Run {
                least,
                greatest,
                start: start.bits,
                ..Run::constant(kind.unwrap_or(Tag::Uint), 0, len)
            })
        }
        _ => None,
    }
}
