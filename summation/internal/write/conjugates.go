package write

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A power or an exponential of something complex hides its angle from Euler's formula. This file brings
// the angle out, so that conjugate terms join in one wave: (1 + e^(ix))ⁿ is (2·cos(x/2))ⁿ·e^(inx/2),
// and exp(e^(ix)) is exp(cos x)·e^(i·sin x).

// inPolarForm returns x with those angles out.
func (w *Writer) inPolarForm(x value.Value) value.Value {
	var variables []int
	var images []ring.Frac
	poles, _ := x.Coefficients().Poles()
	for _, v := range w.Atoms(x.Coefficients()...) {
		if slices.ContainsFunc(poles, func(d ring.Poly) bool { return d.Has(v) && d.Len() > 1 }) {
			continue
		}
		var image ring.Frac
		var ok bool
		switch atom := w.Variable(v).(type) {
		case *tower.Power:
			image, ok = w.polarPower(atom)
		case *tower.Exponential:
			image, ok = w.polarExponential(atom)
		}
		if ok {
			variables, images = append(variables, v), append(images, image)
		}
	}
	if len(variables) == 0 {
		return x
	}
	x = x.Map(func(f ring.Frac) ring.Frac { return w.Fold(f.Replace(variables, images)) }).Collect()
	for i := range x {
		x[i].Coefficient = w.withSignsInAngles(x[i].Coefficient)
	}
	return x
}

// withSignsInAngles writes (−1)ⁿ as e^(iπn) or as e^(−iπn), if that reads better beside a power of e^(iπ/2).
func (w *Writer) withSignsInAngles(c ring.Sum) ring.Sum {
	for _, v := range w.Styled(tower.Circular, c...) {
		a, _ := w.Angle(v)
		turns, isTurn := w.OverPi(a.Value.Add(a.Value))
		if !isTurn || turns.Num().IsRational() || !w.IsInteger(turns) {
			continue
		}
		for _, sign := range w.Atoms(w.Sign(turns.Num())) {
			with := func(n int) ring.Sum {
				return c.Map(func(f ring.Frac) ring.Frac { return f.Subst(sign, w.Ring.Var(v).Frac().Pow(n)) }).Collect()
			}
			if w.Sign(turns.Num()).Num() == w.Ring.Var(sign) && c.Has(sign) {
				c = slices.MinFunc([]ring.Sum{c, with(2), with(-2)}, func(a, b ring.Sum) int { return formula.Width(w.shortest(a)) - formula.Width(w.shortest(b)) })
			}
		}
	}
	return c
}

// polarPower returns a power whose base is a sum of real waves times an exponential.
func (w *Writer) polarPower(p *tower.Power) (ring.Frac, bool) {
	base := p.Base()
	t, hasWaves := w.trigonometryOf(base)
	if !hasWaves || !base.IsPoly() || base.Num().Len() == 1 {
		return base, false
	}
	waves, unit, middle := t.centred(base.Num())
	if len(waves) == 0 || !t.isReal(waves) || slices.ContainsFunc(waves, func(x wave) bool { return x.isOdd != waves[0].isOdd }) {
		return base, false
	}
	if unit = w.Fold(unit); !t.isReal([]wave{{coefficient: unit}}) { // i is a quarter of a turn
		i, quarter := w.Sqrt(w.Int(-1)).Frac(), w.Pi().Mul(w.Number(1, 2))
		if unit = w.Fold(unit.Div(i)); t.style != tower.Circular || !t.isReal([]wave{{coefficient: unit}}) {
			return base, false
		} else if unit.Num().Sign() < 0 {
			unit, quarter = unit.Neg(), quarter.Neg()
		}
		middle = middle.Add(quarter)
	}
	if len(waves) == 1 && waves[0].angle.IsZero() {
		unit = w.Fold(unit.Mul(waves[0].coefficient))
	} else {
		modulus := w.standIn(t.sumOfWaves(waves))
		w.zerosOf[modulus], _ = base.Num().Normal()
		unit = unit.MulPoly(modulus)
	}
	return w.Power(unit, p.Exponent).Mul(w.Exp(tower.Angle{Value: middle.MulPoly(p.Exponent), Style: t.style})), true
}

// polarExponential returns one whose rate is a sum of waves.
func (w *Writer) polarExponential(e *tower.Exponential) (ring.Frac, bool) {
	t := trigonometry{w, tower.Circular}
	if !w.IsCircular(e.Rate) || !t.isLaurent(e.Rate) {
		return e.Rate, false
	}
	rate := w.Number(0, 1)
	for _, x := range t.waves(e.Rate, w.Number(0, 1)) {
		c := x.coefficient
		if x.coefficient = w.Number(1, 1); !x.angle.IsZero() {
			c = c.MulPoly(w.standIn(t.sumOfWaves([]wave{x})))
		}
		rate = rate.Add(c)
	}
	return w.Exp(tower.Angle{Value: rate, Style: e.Style}), true
}

// standIn returns the variable for a formula that has been written.
func (w *Writer) standIn(e expr.Expr) ring.Poly {
	text := e.String()
	if _, known := w.standIns[text]; !known {
		w.standIns[text] = w.NewConstant(e)
	}
	return w.standIns[text]
}
