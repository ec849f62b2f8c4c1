package interval

import (
	"math/big"
	"slices"
	"sync"

	"github.com/ratsum/ratsum/summation/internal/polygamma"
)

// mostBernoulli is the last Bernoulli number in a series. That bounds its accuracy, and not its truth.
const mostBernoulli = 120

var bernoulli = sync.OnceValue(func() []*big.Rat { return polygamma.Bernoulli(mostBernoulli) })

// steps returns how far z is moved to the right before an asymptotic series is used.
func (z number) steps() int {
	re, _ := z.re.lo.Float64()
	if re < -mostTerms {
		giveUp()
	}
	return int(max(0, float64(z.precision()/4)-re))
}

// corrections returns Σ B₂ₖ/(2k)!·s(s+1)…(s+2k−2)/z^(s+2k−1), with the remainder of Euler and Maclaurin's
// formula. For s = 0 the factor s is left out, which gives Stirling's series. The real part of z is positive.
func corrections(s int, z number) number {
	p, last := z.precision(), min(int(z.precision())/8*2, mostBernoulli)
	sum, power, inverse := p.int(0), z.to(-s-1), z.to(-2)
	weight := p.int(max(s, 1)).over(2).rounded()
	for k := 2; k < last; k += 2 {
		sum = sum.add(power.mul(weight).mul(p.rat(bernoulli()[k])))
		power, weight = power.mul(inverse), weight.times((s+k-1)*(s+k)).over((k+1)*(k+2))
	}
	// The last term and the remainder are each below this, as no Bernoulli polynomial exceeds its number on [0, 1].
	rest := p.real(z.re).to(1 - s - last).mul(weight).mul(p.rat(bernoulli()[last]))
	return sum.within(z.like(rest.scale(1)))
}

// hurwitz returns ζ(s, z), and −ψ(z) for s = 1.
func hurwitz(s int, z number) number {
	sum := z.precision().int(0)
	for range z.steps() {
		sum, z = sum.add(z.rounded().to(-s)), z.plus(1)
	}
	if z = z.rounded(); s == 1 {
		sum = sum.sub(z.log())
	} else {
		sum = sum.add(z.to(1 - s).over(s - 1))
	}
	return sum.add(z.to(-s).scale(-1)).add(corrections(s, z))
}

func (z number) rising(n int) number {
	product := z.precision().int(1)
	for i := range n {
		product = product.mul(z.plus(i))
	}
	return product
}

func (z number) gamma() number {
	const mostExact = 1000
	p := z.precision()
	if z.isInteger() && z.exact.Cmp(big.NewRat(mostExact, 1)) <= 0 {
		return p.int(1).rising(z.count(1) - 1)
	}
	steps := z.steps()
	w := z.plus(steps).rounded()
	exponent := w.sub(p.int(1).over(2)).mul(w.log()).sub(w).add(corrections(0, w))
	return exponent.exp().mul(p.pi().scale(1).sqrt()).div(z.rounded().rising(steps))
}

// inverseGamma is 0 at the poles of Γ.
func (z number) inverseGamma() number {
	if z.isInteger() && z.exact.Sign() <= 0 {
		return z.precision().int(0)
	}
	return z.gamma().inv()
}

func pochhammer(z, n number) number {
	switch {
	case !n.isInteger() || n.size() > 10:
		return z.add(n).gamma().mul(z.inverseGamma())
	case n.exact.Sign() < 0:
		return z.add(n).rising(n.neg().count(0)).inv()
	}
	return z.rising(n.count(0))
}

func binomial(z, n number) number {
	if n.isInteger() && n.exact.Sign() < 0 {
		return z.precision().int(0)
	}
	return pochhammer(z.sub(n).plus(1), n).mul(n.plus(1).inverseGamma())
}

// polylog returns Liₛ(z), by its series near 0, and elsewhere by that in μ = log z, which converges for |μ| < 2π.
func polylog(s int, z number) number {
	p := z.precision()
	sum, power := p.int(0), z.rounded()
	switch {
	case s == 1:
		return z.neg().plus(1).log().neg()
	case z.plus(-1).exact != nil && z.plus(-1).exact.Sign() == 0:
		return hurwitz(s, z)
	case z.abs().size() < 0:
		for n := 1; n <= int(p); n++ {
			sum, power = sum.add(power.mul(p.int(n).to(-s))), power.mul(z)
		}
		return sum.within(z.like(power.scale(1)))
	}
	mu, harmonic := z.log(), p.int(0)
	power = p.int(1)
	for k := range s + mostBernoulli {
		var c number
		switch n := k - s + 1; {
		case n < 0:
			c, harmonic = hurwitz(s-k, p.int(1)), harmonic.add(p.int(k+1).inv())
		case n == 0:
			c = harmonic.sub(mu.neg().log())
		case n == 1:
			c = p.rat(bernoulli()[1])
		default:
			c = p.rat(bernoulli()[n]).over(-n)
		}
		sum, power = sum.add(c.mul(power)), power.mul(mu).over(k+1)
	}
	// The term of μ^(s+n) is below |μ|ˢ·(|μ|/6)ⁿ.
	ratio := mu.abs().over(6)
	if ratio.plus(-1).re.sign() >= 0 {
		giveUp()
	}
	return sum.within(sum.like(mu.abs().to(s).mul(ratio.to(mostBernoulli)).div(ratio.neg().plus(1))))
}

// harmonicSum returns S(indices, n).
func (p precision) harmonicSum(indices []int, n int) number {
	sums := append(slices.Repeat([]number{p.int(0)}, len(indices)), p.int(1).rounded())
	for k := 1; k <= n; k++ {
		for i, index := range slices.Backward(indices) {
			term := sums[i+1].mul(p.int(k).to(-max(index, -index)))
			if index < 0 && k%2 == 1 {
				term = term.neg()
			}
			sums[i] = sums[i].add(term)
		}
	}
	return sums[0]
}

// A form is a sum of the differentials sign·dt/(pole − t).
type form []struct{ sign, pole int }

// harmonicSeries returns S(indices, ∞). That is an iterated integral from 0 to 1, whose path is cut at 1/2.
func (p precision) harmonicSeries(indices []int) number {
	if indices[0] == 1 {
		giveUp()
	}
	var forms []form // the outermost first
	pole := 1
	for i, index := range indices {
		if index < 0 {
			pole, index = -pole, -index
		}
		forms = append(forms, slices.Repeat([]form{{{-1, 0}}}, index-1)...)
		if i == len(indices)-1 {
			forms = append(forms, form{{1, pole}})
		} else {
			forms = append(forms, form{{1, pole}, {-1, 0}})
		}
	}
	mirrored := make([]form, len(forms))
	for i, f := range forms {
		for _, d := range f {
			d.sign, d.pole = -d.sign, 1-d.pole
			mirrored[i] = append(mirrored[i], d)
		}
	}
	slices.Reverse(forms)
	sum, lower, upper := p.int(0), p.integralsToHalf(forms), p.integralsToHalf(mirrored)
	for i, x := range lower {
		sum = sum.add(x.mul(upper[len(forms)-i]))
	}
	return sum
}

// integralsToHalf returns the iterated integrals of the first 0, 1, 2, … forms. A form
// at most doubles the greatest coefficient of the power series, which bounds the tail.
func (p precision) integralsToHalf(forms []form) []number {
	terms := min(int(p), 256)
	series := append([]number{p.int(1).rounded()}, slices.Repeat([]number{p.int(0)}, terms)...)
	values := []number{p.int(1)}
	for i, f := range forms {
		next := slices.Repeat([]number{p.int(0)}, terms+1)
		for _, d := range f {
			quotient := p.int(0)
			for n := 1; n <= terms; n++ {
				if d.pole == 0 {
					quotient = series[n].neg()
				} else {
					quotient = quotient.add(series[n-1]).over(d.pole)
				}
				next[n] = next[n].add(quotient.over(d.sign * n))
			}
		}
		series = next
		values = append(values, at(series, p.int(1).over(2)).within(p.int(1).scale(i+1-terms)))
	}
	return values
}
