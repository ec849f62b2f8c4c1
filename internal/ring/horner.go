package ring

// ComposeByHorner is [Poly.Compose] within one ring, for images that are
// polynomials. It reduces modulo the minimal polynomial at every step, which is
// far faster when the images have coefficients in a large number field.
func (p Poly) ComposeByHorner(images []Frac) Poly { return p.composeFrom(0, p.ring, images).num }
