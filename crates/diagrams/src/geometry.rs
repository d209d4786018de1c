//! Points, boxes, and their spelling in SVG.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub x: f32,
    pub y: f32,
}

pub(crate) fn point(x: f32, y: f32) -> Point {
    Point { x, y }
}

impl Point {
    pub fn distance(self, other: Self) -> f32 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    /// The point `length` along the way to `other`.
    pub fn towards(self, other: Self, length: f32) -> Self {
        let share = length / self.distance(other).max(f32::EPSILON);
        point(self.x + (other.x - self.x) * share, self.y + (other.y - self.y) * share)
    }

    pub fn spelled(self) -> String {
        format!("{} {}", number(self.x), number(self.y))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Rect {
    pub fn around(centre: Point, width: f32, height: f32) -> Self {
        Self { x: centre.x - width / 2.0, y: centre.y - height / 2.0, width, height }
    }

    pub fn centre(self) -> Point {
        point(self.x + self.width / 2.0, self.y + self.height / 2.0)
    }
}

/// To one decimal, and without a `.0`.
pub(crate) fn number(value: f32) -> String {
    // Adding zero turns -0 into 0.
    ((value * 10.0).round() / 10.0 + 0.0).to_string()
}

/// Path data for a polygon with rounded corners.
pub(crate) fn rounded_polygon(corners: &[Point], radius: f32) -> String {
    let mut path = String::new();
    for (index, &corner) in corners.iter().enumerate() {
        let before = corners[(index + corners.len() - 1) % corners.len()];
        let after = corners[(index + 1) % corners.len()];
        let radius = radius.min(corner.distance(before) / 2.0).min(corner.distance(after) / 2.0);
        let [from, via, to] =
            [corner.towards(before, radius), corner, corner.towards(after, radius)].map(Point::spelled);
        path += &format!("{}{from}Q{via} {to}", if index == 0 { 'M' } else { 'L' });
    }
    path + "Z"
}

/// The largest of some lengths, or 0.
pub(crate) fn longest(lengths: impl IntoIterator<Item = f32>) -> f32 {
    lengths.into_iter().fold(0.0, f32::max)
}
