//! Writes a table for LaTeX, with the rules of `booktabs` and no other package.

use super::{
    paper::{Cell, PaperTable},
    rounding::{Rounded, Spread},
};

/// pdfLaTeX stops at a character that it does not know. This macro shows the character's code
/// instead. The default font encoding, OT1, lacks some Latin letters that T1 has.
const CHARACTER_MACRO: &str = r"\providecommand{\eonsimchar}[2]{\ifdefined\Umathcode#1\else
  \ifcsname u8:\detokenize{#1}\endcsname
    {\ifnum\pdfstrcmp{\encodingdefault}{OT1}=0 \fontencoding{T1}\selectfont\fi#1}%
  \else[U+#2]\fi\fi}%
";

/// Characters that pdfLaTeX has only in mathematics, each followed by its command.
const MATH_SYMBOLS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
    μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi \
    ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ≤leq ≥geq ≠neq ≈approx ∞infty ×times ±pm";

pub fn write(table: &PaperTable) -> String {
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let count = table.header.len();
    let alignment = "l".repeat(table.key_columns) + &"c".repeat(count - table.key_columns);
    let mut body = format!("\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
    body += &line(table.header.iter().map(|title| escape(title)).collect());
    for block in &table.blocks {
        body += "\\midrule\n";
        if let Some(title) = &block.title {
            body += &line(vec![format!(
                "\\multicolumn{{{count}}}{{l}}{{\\emph{{{}}}}}",
                escape(title)
            )]);
        }
        for row in &block.rows {
            body += &line(row.iter().map(cell).collect());
            // Raised and lowered distances would touch those of the next row.
            if row.iter().any(has_two_distances) {
                body += "\\addlinespace[2pt]\n";
            }
        }
    }
    let caption: String = table.caption().iter().map(|note| format!("% {note}\n")).collect();
    let definition = if body.contains("\\eonsimchar{") { CHARACTER_MACRO } else { "" };
    format!(
        "% Needs \\usepackage{{booktabs}}.\n{caption}{definition}{body}\\bottomrule\n\\end{{tabular}}\n"
    )
}

fn has_two_distances(cell: &Cell) -> bool {
    matches!(cell, Cell::Number { number: Rounded { spread: Spread::Ends { .. }, .. }, .. })
}

fn cell(cell: &Cell) -> String {
    match cell {
        Cell::Empty => "--".to_owned(),
        Cell::Text(text) => escape(text),
        Cell::Number { number: it, is_best: true } => format!("$\\mathbf{{{}}}$", number(it)),
        Cell::Number { number: it, is_best: false } => format!("${}$", number(it)),
    }
}

fn number(Rounded { value, spread, exponent }: &Rounded) -> String {
    let times = if *exponent == 0 { String::new() } else { format!(" \\times 10^{{{exponent}}}") };
    match spread {
        Spread::None => format!("{value}{times}"),
        Spread::HalfWidth(half) if times.is_empty() => format!("{value} \\pm {half}"),
        Spread::HalfWidth(half) => format!("({value} \\pm {half}){times}"),
        Spread::Ends { below, above, .. } => format!("{value}^{{+{above}}}_{{-{below}}}{times}"),
        Spread::UpTo(high) => format!("{value}\\;(\\leq {high}{times})"),
    }
}

fn escape(text: &str) -> String {
    let (mut escaped, mut previous) = (String::new(), ' ');
    for letter in text.chars() {
        // TeX would join these pairs into a dash or a quotation mark.
        if letter == previous && matches!(letter, '-' | '\'' | ',') {
            escaped += "{}";
        }
        escaped += &character(letter);
        previous = letter;
    }
    escaped
}

fn character(letter: char) -> String {
    let command = |name: &str| format!("\\{name}{{}}");
    match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
        // At the start of a row, these would be read as arguments of the line break or rule before it.
        '[' | ']' | '*' => format!("{{{letter}}}"),
        '~' => command("textasciitilde"),
        '^' => command("textasciicircum"),
        '\\' => command("textbackslash"),
        '<' => command("textless"),
        '>' => command("textgreater"),
        '|' => command("textbar"),
        '`' => command("textasciigrave"),
        '"' => "\\texttt{\\char34}".to_owned(),
        _ if letter.is_control() || letter.is_whitespace() => " ".to_owned(),
        ' '..='~' | 'À'..='ÿ' if !"ÐÞðþ×".contains(letter) => letter.to_string(),
        _ => match MATH_SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(letter)) {
            Some(name) => format!("$\\{name}$"),
            None => format!("\\eonsimchar{{{letter}}}{{{:04X}}}", u32::from(letter)),
        },
    }
}
