//! Cases that once failed. A failing property or fuzz target prints the line to add to `regressions.txt`.

use polycleave::{Fill, Point, Solver};

use crate::case::Case;
use crate::oracle::judge;

fn parse(line: &str) -> Option<Case> {
    let (settings, rings) = line.strip_suffix("))")?.split_once(": POLYGON ((")?;
    let pair = |text: &str, separator: char| {
        let (x, y) = text.split_once(separator)?;
        Some((x.parse::<f64>().ok()?, y.parse::<f64>().ok()?))
    };
    let ring =
        |text: &str| text.split_terminator(", ").map(|point| pair(point, ' ').map(Point::from)).collect();
    let mut words = settings.split(' ');
    let mut case =
        Case::new(words.next()?.parse().ok()?, rings.split("), (").map(ring).collect::<Option<_>>()?);
    for word in words {
        match word.split_once('=')? {
            ("direction", value) => case.direction = pair(value, ',')?,
            ("repair", "NonZero") => case.repair = Some(Fill::NonZero),
            ("repair", "Subtract") => case.repair = Some(Fill::Subtract),
            ("repair", "EvenOdd") => case.repair = Some(Fill::EvenOdd),
            ("max_vertices", value) => case.max_vertices = value.parse().ok()?,
            ("fairing", value) => case.fairing = value.parse().ok()?,
            ("sliver_width", value) => case.sliver_width = value.parse().ok()?,
            ("tour", value) => case.tour = value.parse().ok()?,
            ("work_limit", value) => case.work_limit = value.parse().ok()?,
            ("tolerance", value) => case.tolerance = value.parse().ok()?,
            ("drop_straight", value) => case.drop_straight = value.parse().ok()?,
            ("grid", value) => case.grid = value.parse().ok()?,
            ("max_size", value) => case.max_size = value.parse().ok()?,
            _ => return None,
        }
    }
    Some(case)
}

#[test]
fn every_case_that_once_failed_is_sound() {
    let lines: Vec<_> =
        include_str!("regressions.txt").lines().filter(|line| !line.starts_with('#')).collect();
    let complaint = |line: &&str| {
        let case = parse(line).unwrap_or_else(|| panic!("unreadable: {line}"));
        judge(&case, &mut Solver::new()).err().map(|complaint| format!("{complaint}\n{case}\n"))
    };
    let complaints: String = lines.iter().filter_map(complaint).collect();
    assert!(!lines.is_empty() && complaints.is_empty(), "{complaints}");
}
