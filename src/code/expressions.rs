//! Reading the expressions of one line, with Python's precedence.

use super::names::{Entry, FUNCTIONS, RESERVED, unknown};
use super::syntax::Scope;
use super::tokens::{Class, Token};
use super::{Expression, Fault, Faulty, Function, Given, Kind, Operator, Pick, Reduction, Section, Span};

const MOST_DEPTH: usize = 60;

const COMPARISONS: [(&str, Kind); 6] = [
    ("<", Kind::Entrywise(Operator::Below)),
    ("<=", Kind::Entrywise(Operator::AtMost)),
    (">", Kind::Entrywise(Operator::Above)),
    (">=", Kind::Entrywise(Operator::AtLeast)),
    ("==", Kind::Entrywise(Operator::Equal)),
    ("!=", Kind::Entrywise(Operator::Unequal)),
];
const SUMS: [(&str, Kind); 2] =
    [("+", Kind::Entrywise(Operator::Add)), ("-", Kind::Entrywise(Operator::Subtract))];
const PRODUCTS: [(&str, Kind); 5] = [
    ("*", Kind::Entrywise(Operator::Multiply)),
    ("/", Kind::Entrywise(Operator::Divide)),
    ("//", Kind::Entrywise(Operator::FloorDivide)),
    ("%", Kind::Entrywise(Operator::Remainder)),
    ("@", Kind::Product),
];

pub struct Reader<'a, 's> {
    /// At least one.
    tokens: &'a [Token<'a>],
    place: usize,
    /// How many expressions are being read, one inside another.
    nesting: usize,
    /// Each term of a sum adds one to its depth.
    pub most_depth: usize,
    section: Section,
    pub scope: &'s mut Scope,
}

type Read = Faulty<Expression>;

pub fn refuse_tuple(expression: &Expression) -> Faulty {
    match (expression.kind, expression.function()) {
        (Kind::Tuple, _) => {
            Err(Fault::at(expression.span, "A vector is written in square brackets, as in array([1, 2])."))
        }
        (_, Some(function)) if function.gives_pair() => Err(Fault::at(
            expression.span,
            format!("This has two results. Write u, v = {}(x).", function.name()),
        )),
        _ => Ok(()),
    }
}

impl<'a, 's> Reader<'a, 's> {
    pub fn new(tokens: &'a [Token<'a>], section: Section, scope: &'s mut Scope) -> Self {
        Self { tokens, place: 0, nesting: 0, most_depth: MOST_DEPTH, section, scope }
    }

    pub fn peek(&self) -> Option<Token<'a>> {
        self.tokens.get(self.place).copied()
    }

    pub fn is_at(&self, text: &str) -> bool {
        self.peek().is_some_and(|token| token.text == text)
    }

    /// Moves past `text`, if it comes next.
    pub fn take(&mut self, text: &str) -> bool {
        let is_next = self.is_at(text);
        self.place += usize::from(is_next);
        is_next
    }

    pub fn take_one_of<T: Copy>(&mut self, signs: &[(&str, T)]) -> Option<T> {
        signs.iter().find(|(sign, _)| self.take(sign)).map(|(_, meaning)| *meaning)
    }

    /// Of the next token, or of the line's last.
    pub fn here(&self) -> Span {
        self.tokens[self.place.min(self.tokens.len() - 1)].span
    }

    fn since(&self, first: Span) -> Span {
        first.to(self.tokens[self.place - 1].span)
    }

    /// Says what should have come next.
    pub fn expected(&self, what: &str) -> Box<Fault> {
        let follows_value = self.place > 0 && {
            let before = self.tokens[self.place - 1];
            matches!(before.class, Class::Name | Class::Given | Class::Number)
                || matches!(before.text, ")" | "]")
        };
        let text = match self.peek() {
            None => format!("The line ends where {what} should follow."),
            Some(token) if token.text == "for" => "A loop needs a line of its own: for j in range(n):".into(),
            Some(token) if token.text == "=" && follows_value => {
                "To compare, write ==. A single = assigns.".into()
            }
            Some(token)
                if follows_value
                    && (token.text == "(" || !matches!(token.class, Class::Sign | Class::Keyword))
                    && !RESERVED.contains(&token.text) =>
            {
                "A sign is missing before this. A product needs *, as in 2*x.".into()
            }
            Some(token) => format!("Here {what} should come, not “{:.40}”.", token.text),
        };
        Fault::at(self.here(), text)
    }

    pub fn expect(&mut self, text: &str) -> Faulty {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("“{text}”"))) }
    }

    pub fn node(&mut self, kind: Kind, parts: Vec<Expression>, span: Span) -> Read {
        parts.iter().try_for_each(refuse_tuple)?;
        if kind == Kind::Entrywise(Operator::Multiply) && parts.iter().any(|part| part.kind == Kind::List) {
            return Err(Fault::at(
                span,
                "In Python this would repeat the list. Write array([1, 2]), or zeros(n).",
            ));
        }
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        if depth > self.most_depth {
            let text = format!(
                "This expression is too long: over {MOST_DEPTH} operations deep. Give its parts names of their own."
            );
            return Err(Fault::at(span, text));
        }
        let uses_data = parts.iter().any(Expression::is_whole_data);
        Ok(Expression { kind, parts, span, slot: self.scope.new_slot(), uses_data, depth })
    }

    fn nested(&mut self, read: fn(&mut Self) -> Read) -> Read {
        if self.nesting > MOST_DEPTH {
            return Err(Fault::at(
                self.here(),
                format!("This expression is nested too deeply: the limit is {MOST_DEPTH}."),
            ));
        }
        self.nesting += 1;
        let expression = read(self);
        self.nesting -= 1;
        expression
    }

    /// An expression with one value.
    pub fn single(&mut self) -> Read {
        let expression = self.expression()?;
        refuse_tuple(&expression)?;
        Ok(expression)
    }

    /// One or more, with commas between them.
    pub fn several(&mut self) -> Faulty<Vec<Expression>> {
        let mut all = vec![self.expression()?];
        while self.take(",") && !self.is_at(")") && !self.is_at("]") {
            all.push(self.expression()?);
        }
        Ok(all)
    }

    fn expression(&mut self) -> Read {
        let first = self.here();
        let value = self.nested(|reader| reader.chain(&[("or", Kind::Or)], Self::conjunction))?;
        if !self.take("if") {
            return Ok(value);
        }
        let condition = self.chain(&[("or", Kind::Or)], Self::conjunction)?;
        self.expect("else")?;
        let otherwise = self.nested(Self::expression)?;
        self.node(Kind::Choice, vec![value, condition, otherwise], self.since(first))
    }

    /// Operands with signs of one precedence between them, taken from the left.
    fn chain(&mut self, signs: &[(&str, Kind)], operand: fn(&mut Self) -> Read) -> Read {
        let first = self.here();
        let mut left = operand(self)?;
        while let Some(kind) = self.take_one_of(signs) {
            let right = operand(self)?;
            left = self.node(kind, vec![left, right], self.since(first))?;
        }
        Ok(left)
    }

    fn conjunction(&mut self) -> Read {
        self.chain(&[("and", Kind::And)], Self::negation)
    }

    fn negation(&mut self) -> Read {
        let first = self.here();
        if !self.take("not") {
            return self.comparison();
        }
        let operand = self.nested(Self::negation)?;
        self.node(Kind::Not, vec![operand], self.since(first))
    }

    fn comparison(&mut self) -> Read {
        let first = self.here();
        let left = self.sum()?;
        let Some(kind) = self.take_one_of(&COMPARISONS) else { return Ok(left) };
        let right = self.sum()?;
        if COMPARISONS.iter().any(|(sign, _)| self.is_at(sign)) {
            return Err(Fault::at(self.here(), "Join two comparisons with “and”, as in 0 < t and t < 1."));
        }
        self.node(kind, vec![left, right], self.since(first))
    }

    fn sum(&mut self) -> Read {
        self.chain(&SUMS, |reader| reader.chain(&PRODUCTS, Self::signed))
    }

    /// −x**2 is −(x**2), and 2**−k is allowed.
    fn signed(&mut self) -> Read {
        let first = self.here();
        if self.take("+") {
            return self.nested(Self::signed);
        }
        if self.take("-") {
            let operand = self.nested(Self::signed)?;
            return self.node(Kind::Negative, vec![operand], self.since(first));
        }
        let base = self.suffixed()?;
        if !self.take("**") {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        self.node(Kind::Entrywise(Operator::Power), vec![base, exponent], self.since(first))
    }

    fn suffixed(&mut self) -> Read {
        let first = self.here();
        let mut value = self.atom()?;
        loop {
            value = if self.take("[") {
                self.index(value, first)?
            } else if self.take(".") {
                self.member(value, first)?
            } else {
                return Ok(value);
            };
        }
    }

    /// `None` for a colon.
    fn pick(&mut self) -> Faulty<Option<Expression>> {
        let index = if self.take(":") { None } else { Some(self.expression()?) };
        if self.is_at(":") || index.is_none() && !self.is_at(",") && !self.is_at("]") {
            return Err(Fault::at(
                self.here(),
                "There are no ranges such as 1:3 here. An index is a number or a lone colon.",
            ));
        }
        Ok(index)
    }

    fn index(&mut self, array: Expression, first: Span) -> Read {
        let row = self.pick()?;
        let column = if self.take(",") { Some(self.pick()?) } else { None };
        self.expect("]")?;
        let pick = match (&row, &column) {
            (Some(_), None) => Pick::First,
            (Some(_), Some(None)) => Pick::Row,
            (Some(_), Some(Some(_))) => Pick::Entry,
            (None, Some(Some(_))) => Pick::Column,
            (None, _) => Pick::All,
        };
        let parts = [Some(array), row, column.flatten()].into_iter().flatten().collect();
        self.node(Kind::Index(pick), parts, self.since(first))
    }

    /// `v.T`, and `v.sum()` for `sum(v)`.
    fn member(&mut self, owner: Expression, first: Span) -> Read {
        if self.take("T") {
            return self.node(Kind::Transpose, vec![owner], self.since(first));
        }
        let is_method = |entry: &&Entry| match entry.function {
            Function::Reduce(reduction) => reduction != Reduction::Norm,
            function => matches!(function, Function::Copy | Function::Dot),
        };
        match self.peek().and_then(|token| Function::named(token.text)).filter(is_method) {
            Some(entry) => self.call(entry, vec![owner], first),
            None if self.is_at("shape") || self.is_at("size") => {
                Err(Fault::at(self.here(), "Sizes are written n, d or len(v)."))
            }
            None => Err(self.expected("T, copy(), dot(v), sum(), mean(), min() or max()")),
        }
    }

    fn axis(&mut self, entry: &Entry) -> Faulty<Option<usize>> {
        if self.tokens.get(self.place + 1).is_none_or(|token| token.text != "=") {
            return Ok(None);
        }
        if !matches!(entry.function, Function::Reduce(_)) || !self.take("axis") {
            return Err(Fault::at(
                self.here(),
                format!("Give the arguments without names, as in {}.", entry.usage),
            ));
        }
        self.place += 1;
        let axis = self.take_one_of(&[("0", 0), ("1", 1)]);
        axis.map(Some)
            .ok_or_else(|| Fault::at(self.here(), "The axis is 0, down the columns, or 1, along the rows."))
    }

    /// The function's name comes next.
    fn call(&mut self, entry: &Entry, mut arguments: Vec<Expression>, first: Span) -> Read {
        let Entry { function, usage, arguments: (least, most), .. } = *entry;
        self.place += 1;
        if !self.take("(") {
            let text = format!(
                "{} is a function, and needs its brackets: {usage}. It cannot name a variable.",
                entry.name()
            );
            return Err(Fault::at(self.since(first), text));
        }
        let mut axis = None;
        while !self.is_at(")") && axis.is_none() {
            axis = self.axis(entry)?;
            if axis.is_none() {
                arguments.push(self.expression()?);
            }
            if !self.take(",") {
                break;
            }
        }
        self.expect(")")?;
        let span = self.since(first);
        if matches!(function, Function::Zeros | Function::Ones) {
            match &mut arguments[..] {
                [shape] if shape.kind == Kind::Tuple => arguments = std::mem::take(&mut shape.parts),
                [_, _] => {
                    return Err(Fault::at(
                        span,
                        format!("A matrix needs double brackets: {}((n, d)).", entry.name()),
                    ));
                }
                _ => {}
            }
        }
        if !(least..=most).contains(&arguments.len()) || axis.is_some() && arguments.len() > 1 {
            let more = if matches!(function, Function::Reduce(_)) {
                " An axis is given by name, as axis=0."
            } else {
                ""
            };
            return Err(Fault::at(span, format!("{} is used as in {usage}.{more}", entry.name())));
        }
        self.node(Kind::Call { function, axis }, arguments, span)
    }

    fn atom(&mut self) -> Read {
        let first = self.here();
        if self.take("np") {
            self.expect(".")?;
            if self.take("linalg") || self.take("random") {
                self.expect(".")?;
            }
            if self.take("pi") {
                return self.node(Kind::Number(std::f64::consts::PI), vec![], self.since(first));
            }
            return match self.peek().and_then(|token| Function::named(token.text)) {
                Some(entry) => self.call(entry, vec![], first),
                None => Err(self.unknown_function()),
            };
        }
        if self.take("(") {
            let mut inside = self.several()?;
            let is_tuple = inside.len() > 1 || self.tokens[self.place - 1].text == ",";
            self.expect(")")?;
            return if is_tuple {
                self.node(Kind::Tuple, inside, self.since(first))
            } else {
                Ok(inside.remove(0))
            };
        }
        if self.take("[") {
            let entries = self.several()?;
            self.expect("]")?;
            return self.node(Kind::List, entries, self.since(first));
        }
        let Some(token) = self.peek() else { return Err(self.expected("a value")) };
        if let Some(entry) = Function::named(token.text) {
            return self.call(entry, vec![], first);
        }
        let kind = match (token.class, token.text) {
            (Class::Name | Class::Given, _) => return self.variable(token),
            (Class::Number, text) => Kind::Number(number(text).map_err(|text| Fault::at(first, text))?),
            (Class::Blank, _) => Kind::Blank,
            (_, "True") => Kind::Number(1.0),
            (_, "False") => Kind::Number(0.0),
            _ => return Err(self.expected("a value")),
        };
        self.place += 1;
        self.node(kind, vec![], first)
    }

    fn unknown_function(&self) -> Box<Fault> {
        match self.peek() {
            Some(token) => Fault::at(token.span, unknown(token.text, FUNCTIONS.iter().map(Entry::name))),
            None => self.expected("a function"),
        }
    }

    fn variable(&mut self, token: Token) -> Read {
        if RESERVED.contains(&token.text) || token.text.starts_with("__") {
            return Err(Fault::at(token.span, on_reserved(token.text)));
        }
        let is_called = self.tokens.get(self.place + 1).is_some_and(|next| next.text == "(");
        let is_variable =
            token.class == Class::Given || self.scope.names.iter().any(|name| name.text == token.text);
        if is_called && !is_variable {
            return Err(self.unknown_function());
        }
        self.place += 1;
        if is_called {
            let text = format!(
                "{0} is no function. Write {0}*(…) for a product, or {0}[…] for an entry.",
                token.text
            );
            return Err(Fault::at(token.span, text));
        }
        let is_read = !self.is_at("=") && !self.is_at("in");
        let name = self.scope.name(token.text);
        if is_read {
            name.read_at.get_or_insert((self.section, token.span));
        }
        let kind = if name.given == Some(Given::Data) { Kind::Data } else { Kind::Variable };
        Ok(Expression {
            kind,
            parts: vec![],
            span: token.span,
            slot: name.slot,
            uses_data: kind == Kind::Data,
            depth: 1,
        })
    }
}

fn number(text: &str) -> Result<f64, &'static str> {
    if text.starts_with('0') && text.len() > 1 && !text.contains(['.', 'e', 'E']) {
        return Err("A whole number cannot begin with 0.");
    }
    text.parse().map_err(|_| "This is not a number.")
}

fn on_reserved(word: &str) -> String {
    match word {
        "lambda" => "Python keeps the word lambda for itself. Call it lam.".into(),
        "import" | "from" => "Nothing needs importing: NumPy's functions are here already.".into(),
        "def" | "return" => {
            "No function is needed. Write the body of the step alone, and assign the result to x.".into()
        }
        _ => format!("Python's “{word:.40}” is not part of this language."),
    }
}
