package explain

import (
	"math"
	"slices"
)

// excess is how far p lies outside the half-plane.
func (b *border) excess(p point) float64 { return b.Normal[0]*p[0] + b.Normal[1]*p[1] - b.Bound }

// frame chooses the view, and clips the polygon and the lines to it.
func (p *plot) frame(region []border) {
	sights := landmarks(region)
	if p.Point != nil {
		sights = append(sights, *p.Point)
	}
	if len(sights) == 0 {
		sights = []point{{}}
	}
	for axis := range 2 {
		low, high := math.Inf(1), math.Inf(-1)
		for _, s := range sights {
			low, high = min(low, s[axis]), max(high, s[axis])
		}
		margin := (high - low) / 6
		if p.Integer[axis] || margin < 1e-9*(1+math.Abs(high)) {
			margin = max(margin, 1.3, 1e-9*math.Abs(high))
		}
		p.Low[axis], p.High[axis] = low-margin, high+margin
	}
	view := []point{p.Low, {p.High[0], p.Low[1]}, p.High, {p.Low[0], p.High[1]}}
	p.Polygon = view
	for i := range region {
		p.Polygon, _ = clip(p.Polygon, &region[i])
	}
	for i := range p.Lines {
		_, p.Lines[i].Ends = clip(view, &p.Lines[i])
	}
}

// landmarks returns the corners of the region. If it has none, they are the crossings of its borders, and
// failing those a point on each.
func landmarks(region []border) []point {
	var crossings, corners, feet []point
	for i, a := range region {
		size := a.Normal[0]*a.Normal[0] + a.Normal[1]*a.Normal[1]
		feet = append(feet, point{a.Normal[0] * a.Bound / size, a.Normal[1] * a.Bound / size})
		for _, b := range region[:i] {
			det := a.Normal[0]*b.Normal[1] - a.Normal[1]*b.Normal[0]
			at := point{(a.Bound*b.Normal[1] - b.Bound*a.Normal[1]) / det, (b.Bound*a.Normal[0] - a.Bound*b.Normal[0]) / det}
			if distance := math.Abs(at[0]) + math.Abs(at[1]); distance < farthest {
				crossings = append(crossings, at)
				if !slices.ContainsFunc(region, func(c border) bool { return c.excess(at) > 1e-9*(1+distance) }) {
					corners = append(corners, at)
				}
			}
		}
	}
	switch {
	case corners != nil:
		return corners
	case crossings != nil:
		return crossings
	}
	return feet
}

// clip cuts a convex polygon down to a half-plane (Sutherland and Hodgman), and also returns where the
// border crosses its edges.
func clip(polygon []point, b *border) (inside, crossings []point) {
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		before, after := b.excess(from), b.excess(to)
		if before <= 0 {
			inside = append(inside, from)
		}
		if before <= 0 != (after <= 0) {
			share := before / (before - after)
			at := point{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1])}
			inside, crossings = append(inside, at), append(crossings, at)
		}
	}
	return inside, crossings
}
