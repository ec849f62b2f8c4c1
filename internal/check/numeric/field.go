package numeric

import (
	"context"
	"math"
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// A Field is exact arithmetic in ℚ or a number field, for one goroutine. Its
// methods raise their errors with package guard.
type Field struct {
	ctx       context.Context //nolint:containedctx // a field lives for one call
	work      budget
	generator string
	in        *extension // nil for ℚ
}

// A Number is an element of a [Field]. The zero Number is 0.
type Number struct{ algebraic }

// NewField returns the field of a root of an irreducible polynomial in one
// symbol, or ℚ if that is nil.
func NewField(ctx context.Context, minimal expr.Expr) *Field {
	f := &Field{ctx: ctx, work: math.MaxInt64}
	if minimal != nil {
		generator := expr.Symbols(minimal)[0]
		modulus := f.Along(minimal, Env{Symbols: map[string]*big.Rat{generator: new(big.Rat)}}, map[string]int64{generator: 1})
		f.generator, f.in = generator, &extension{modulus.coordinate(0)}
	}
	return f
}

// Int returns the number n.
func Int(n int64) Number { return Number{fromRational(big.NewRat(n, 1))} }

// Rat returns the number x.
func Rat(x *big.Rat) Number { return Number{fromRational(x)} }

// IsZero reports whether x is 0.
func (x Number) IsZero() bool { return len(x.p) == 0 }

// Rat returns x, or nil if it is not rational.
func (x Number) Rat() *big.Rat {
	if x.in != nil {
		return nil
	}
	return new(big.Rat).Set(x.p.at(0))
}

// Add returns x + y.
func (f *Field) Add(x, y Number) Number { return Number{f.work.add(x.algebraic, y.algebraic)} }

// Sub returns x − y.
func (f *Field) Sub(x, y Number) Number { return f.Add(x, f.Mul(Int(-1), y)) }

// Mul returns x·y.
func (f *Field) Mul(x, y Number) Number {
	guard.Check(f.ctx)
	return Number{f.work.mul(x.algebraic, y.algebraic)}
}

// Quo returns x/y.
func (f *Field) Quo(x, y Number) Number {
	if y.IsZero() {
		guard.Raise(fault.Pole, "the formula divides by zero")
	}
	return f.Mul(x, Number{f.work.invert(y.algebraic)})
}

// Expr returns x as a polynomial in the generator.
func (f *Field) Expr(x Number) expr.Expr {
	if x.in == nil {
		return expr.NewRat(x.p.at(0))
	}
	sum := &expr.Add{}
	for i, c := range x.p {
		power := &expr.Pow{Base: &expr.Symbol{Name: f.generator}, Exp: expr.NewInt(int64(i))}
		sum.Terms = append(sum.Terms, &expr.Mul{Factors: []expr.Expr{expr.NewRat(c), power}})
	}
	return sum
}

// Value returns that of a formula without special functions.
func (f *Field) Value(e expr.Expr, env Env) Number { return f.Along(e, env, nil).constant() }
