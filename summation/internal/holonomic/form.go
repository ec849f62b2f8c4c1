package holonomic

import (
	"math/bits"
	"slices"
	"strconv"
)

// mostSlots is how many integer symbols and nested indices a formula may have together.
const mostSlots = 14

// A slot is an integer variable. The symbols come first, and then each index after those around it.
type slot = int

// slots is a set of them.
type slots uint16

func (s slots) has(v slot) bool { return s>>v&1 == 1 }

// top returns the highest slot, or −1.
func (s slots) top() slot { return bits.Len16(uint16(s)) - 1 }

// A form is linear in the slots, with integer coefficients.
type form struct {
	slopes   [mostSlots]int
	constant int
}

func number(n int) form { return form{constant: n} }

func variable(v slot) (f form) {
	f.slopes[v] = 1
	return f
}

func (f form) plus(n int) form {
	f.constant += n
	return f
}

// addMultiple returns f + c·g.
func (f form) addMultiple(c int, g form) form {
	for v, slope := range g.slopes {
		f.slopes[v] += c * slope
	}
	return f.plus(c * g.constant)
}

func (f form) add(g form) form   { return f.addMultiple(1, g) }
func (f form) sub(g form) form   { return f.addMultiple(-1, g) }
func (f form) times(c int) form  { return form{}.addMultiple(c, f) }
func (f form) isConstant() bool  { return f.slopes == form{}.slopes }
func (f form) homogeneous() form { return form{slopes: f.slopes} }

func (f form) free() (s slots) {
	for v, slope := range f.slopes {
		if slope != 0 {
			s |= 1 << v
		}
	}
	return s
}

// at returns f with g for the slot v.
func (f form) at(v slot, g form) form {
	slope := f.slopes[v]
	f.slopes[v] = 0
	return f.addMultiple(slope, g)
}

// content returns the gcd of the slopes.
func (f form) content() (d int) {
	for _, slope := range f.slopes {
		d = gcd(d, slope)
	}
	return d
}

// floor returns ⌊f/d⌋ for d > 0. If that is no linear form, it asks for the residue classes of a slot.
func (f form) floor(d int) form {
	for v, slope := range slices.Backward(f.slopes[:]) {
		if slope%d != 0 {
			panic(classes{v, d / gcd(d, slope)})
		}
		f.slopes[v] /= d
	}
	f.constant = (f.constant - modulo(f.constant, d)) / d
	return f
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

func modulo(a, d int) int { return (a%d + d) % d }

// classes is the request to start again with each residue class of a slot by itself. It
// travels as a panic to the sum that owns the slot, which is the nearest with that index.
type classes struct {
	slot    slot
	modulus int
}

// inClasses calls compute with the least modulus for which it asks for no further classes of a slot.
func inClasses(v slot, compute func(modulus int)) {
	further := func(modulus int) (factor int) {
		defer func() {
			if r := recover(); r != nil {
				asked, ok := r.(classes)
				if !ok || asked.slot != v {
					panic(r)
				}
				factor = asked.modulus
			}
		}()
		compute(modulus)
		return 1
	}
	for modulus, factor := 1, 0; factor != 1; modulus *= factor {
		within(modulus, mostClasses, "the number of residue classes")
		factor = further(modulus)
	}
}

// A substitution has a form for each slot of a formula.
type substitution []form

func identity(count int) substitution {
	u := make(substitution, count)
	for v := range u {
		u[v] = variable(v)
	}
	return u
}

// with returns the substitution that has another form for one slot.
func (u substitution) with(v slot, f form) substitution {
	u = slices.Clone(u)
	u[v] = f
	return u
}

func (u substitution) form(f form) form {
	image := number(f.constant)
	for v, slope := range f.slopes[:len(u)] {
		if slope != 0 {
			image = image.addMultiple(slope, u[v])
		}
	}
	return image
}

// image returns the slots in the forms for some slots.
func (u substitution) image(free slots) (s slots) {
	for v := range u {
		if free.has(v) {
			s |= u[v].free()
		}
	}
	return s
}

// fixes reports whether each of some slots stands for itself.
func (u substitution) fixes(free slots) bool {
	for v := range u {
		if free.has(v) && u[v] != variable(v) {
			return false
		}
	}
	return true
}

// key is the same for substitutions that agree on some slots.
func (u substitution) key(free slots) string {
	var key []byte
	for v, f := range u {
		if !free.has(v) {
			continue
		}
		for _, slope := range f.slopes[:f.free().top()+1] {
			key = append(strconv.AppendInt(key, int64(slope), 10), ',')
		}
		key = append(strconv.AppendInt(key, int64(f.constant), 10), ';')
	}
	return string(key)
}
