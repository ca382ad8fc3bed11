//! Pieces drawn as SVG.

use std::fmt::{self, Write as _};
use std::ops::Range;

use super::Text;
use crate::api::Mesh;
use crate::error::Error;
use crate::kernel::Point;
use crate::support::{Fallible, Grow};

const FILLS: [&str; 7] = ["#6aa9e0", "#f4b860", "#7cc9a0", "#ee8f8a", "#ab9be0", "#6fcbd3", "#e9d66b"];
const INK: &str = "#1f2a37";
const CUT: &str = "#3d4b5c";
const FAINT_INK: &str = "#5b6878";

// Lengths are in pixels.
const PAGE_WIDTH: usize = 960;
const NARROWEST_PANEL: usize = 160;
const TALLEST_DRAWING: f64 = 560.0;
const MARGIN: f64 = 16.0;
const FONT_SIZE: f64 = 13.0;
const LINE_HEIGHT: f64 = 17.0;

/// An SVG picture of partitions in a grid, each scaled to its panel and with a caption. Its y axis points up.
#[derive(Clone, Debug)]
pub struct Picture {
    columns: usize,
    panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
struct Panel {
    drawing: Text,
    drawing_height: f64,
    caption: Text,
    caption_height: f64,
}

impl Picture {
    /// An empty picture with `columns` panels in a row, and at least one.
    pub fn new(columns: usize) -> Self {
        Self { columns: columns.max(1), panels: Vec::new() }
    }

    /// Draws some pieces into the next panel. The caption may have several lines, of which the first is bold.
    ///
    /// # Errors
    /// Pieces out of range are an invalid argument. The picture then stays as it was.
    pub fn add(&mut self, mesh: &Mesh, pieces: Range<usize>, caption: &str) -> Result<(), Error> {
        let width = self.panel_width();
        let frame = Frame::around(mesh.corner_points(pieces.clone())?, width);
        let panel = Panel {
            drawing: draw(mesh.pieces_in(pieces)?, &frame)?,
            drawing_height: frame.height,
            caption: set_caption(caption, width)?,
            caption_height: caption.lines().count() as f64 * LINE_HEIGHT,
        };
        Ok(self.panels.try_push(panel)?)
    }

    /// The picture as a complete SVG document.
    ///
    /// # Errors
    /// Only when memory runs out.
    pub fn to_svg(&self) -> Result<String, Error> {
        let rows = || self.panels.chunks(self.columns).map(|row| (row, row_heights(row)));
        let width = self.panel_width() * self.columns.min(self.panels.len()).max(1) as f64;
        let height = (MARGIN + rows().map(|(_, (_, whole))| whole).sum::<f64>()).ceil();
        let mut svg = Text::default();
        write!(svg, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        write!(svg, r#"viewBox="0 0 {width} {height}" stroke-linejoin="round" text-anchor="middle" "#)?;
        writeln!(svg, r#"font-family="Helvetica, Arial, sans-serif">"#)?;
        writeln!(svg, r##"<rect width="{width}" height="{height}" rx="6" fill="#fff"/>"##)?;
        let mut top = MARGIN;
        for (row, (drawings, whole)) in rows() {
            for (column, panel) in row.iter().enumerate() {
                let left = column as f64 * self.panel_width();
                let centred = top + (drawings - panel.drawing_height) / 2.0;
                for (part, y) in [(&panel.drawing, centred), (&panel.caption, top + drawings + MARGIN / 4.0)]
                {
                    writeln!(svg, "<g transform=\"translate({left} {})\">\n{}</g>", Pixels(y), part.0)?;
                }
            }
            top += whole;
        }
        svg.push("</svg>\n")?;
        Ok(svg.0)
    }

    fn panel_width(&self) -> f64 {
        (PAGE_WIDTH / self.columns).max(NARROWEST_PANEL) as f64
    }
}

/// The height of a row's drawings, and that of the whole row.
fn row_heights(row: &[Panel]) -> (f64, f64) {
    let tallest = |height: fn(&Panel) -> f64| row.iter().map(height).fold(0.0, f64::max);
    let drawings = tallest(|panel| panel.drawing_height);
    (drawings, drawings + tallest(|panel| panel.caption_height) + MARGIN)
}

/// Maps the plane into a panel. Viewers work in single precision, so they are given pixels.
#[derive(Default)]
struct Frame {
    top_left: Point,
    scale: f64,
    indent: f64,
    width: f64,
    height: f64,
}

impl Frame {
    fn around(mut points: impl Iterator<Item = Point>, panel_width: f64) -> Self {
        let Some(first) = points.next() else { return Self::default() };
        let (low, high) = points.fold((first, first), |(low, high), Point { x, y }| {
            (Point::new(low.x.min(x), low.y.min(y)), Point::new(high.x.max(x), high.y.max(y)))
        });
        let room = panel_width - 2.0 * MARGIN;
        let scale = (room / (high.x - low.x)).min(room.min(TALLEST_DRAWING) / (high.y - low.y));
        let (width, height) = (scale * (high.x - low.x), scale * (high.y - low.y));
        let indent = (panel_width - width) / 2.0;
        Self { top_left: Point::new(low.x, high.y), scale, indent, width, height }
    }

    fn trace(&self, piece: impl Iterator<Item = Point>, path: &mut Text) -> Fallible {
        let mut separator = 'M';
        for point in piece {
            let x = self.indent + (point.x - self.top_left.x) * self.scale;
            write!(path, "{separator}{},{}", Pixels(x), Pixels((self.top_left.y - point.y) * self.scale))?;
            separator = ' ';
        }
        path.push("Z")
    }
}

/// All pieces are stroked heavily and then painted over, which leaves just the outline of their union.
/// The fills let through what is under them, so that the overlaps of a cover show.
fn draw(pieces: impl ExactSizeIterator<Item: Iterator<Item = Point>>, frame: &Frame) -> Fallible<Text> {
    let spacing = (frame.width * frame.height / pieces.len().max(1) as f64).sqrt();
    let cut = (spacing / 25.0).clamp(0.1, 0.7);
    let (mut whole, mut parts) = (Text::default(), Text::default());
    for (piece, fill) in pieces.zip(FILLS.iter().cycle()) {
        let start = whole.0.len();
        frame.trace(piece, &mut whole)?;
        writeln!(parts, r#"<path fill="{fill}" d="{}"/>"#, &whole.0[start..])?;
    }
    let mut drawing = Text::default();
    write!(drawing, r##"<path fill="#fff" stroke="{INK}" stroke-width="{}" "##, Pixels(3.6 * cut))?;
    writeln!(drawing, r#"paint-order="stroke" d="{}"/>"#, whole.0)?;
    writeln!(drawing, r#"<g stroke="{CUT}" stroke-width="{}" fill-opacity="0.6">"#, Pixels(cut))?;
    writeln!(drawing, "{}</g>", parts.0)?;
    Ok(drawing)
}

fn set_caption(caption: &str, panel_width: f64) -> Fallible<Text> {
    let mut text = Text::default();
    for (index, line) in caption.lines().enumerate() {
        // A letter is a little over half as wide as the font is high. A long line shrinks to fit.
        let size = FONT_SIZE.min((panel_width - MARGIN) / (0.6 * line.chars().count() as f64));
        let (x, y) = (panel_width / 2.0, (index + 1) as f64 * LINE_HEIGHT);
        let (colour, weight) = if index == 0 { (INK, "bold") } else { (FAINT_INK, "normal") };
        write!(text, r#"<text x="{x}" y="{y}" font-size="{}" font-weight="{weight}" "#, Pixels(size))?;
        writeln!(text, r#"fill="{colour}">{}</text>"#, Escaped(line))?;
    }
    Ok(text)
}

/// A length to a hundredth of a pixel.
struct Pixels(f64);

impl fmt::Display for Pixels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ((self.0 * 100.0).round() / 100.0).fmt(f)
    }
}

/// Text that cannot become markup.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            '\t' => f.write_char(' '),
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(character),
        })
    }
}
