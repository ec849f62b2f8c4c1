package protocol

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation/definite"
)

// mostRows is the length of the longest table.
const mostRows = 10_000

// places are what the key "at" says.
type places struct {
	rationals definite.Point
	constants definite.Constants // the other numbers
	columns   []column
}

// A column is a symbol that runs over a range of integers.
type column struct {
	name        string
	first, last *big.Int
}

// places reads the values of the key "at".
func (j *job) places() places {
	at, seen, rows := places{rationals: definite.Point{}, constants: definite.Constants{}}, map[string]bool{}, big.NewInt(1)
	for _, b := range j.At {
		name := guard.Must(expr.Name(b.Name))
		if seen[name] {
			guard.Raise(fault.Invalid, "%s is given two values", name)
		}
		seen[name] = true
		from, to, isRange := strings.Cut(strings.NewReplacer("...", "..", "…", "..").Replace(string(b.Value)), "..")
		if !isRange {
			if x := j.rational(from); x != nil {
				at.rationals[name] = x
			} else {
				euler := expr.Exp.Of(expr.NewInt(1))
				at.constants[name] = expr.Substitute(guard.Must(expr.ParseSum(from, expr.Options{Limits: j.Limits})), map[string]expr.Expr{"e": euler, "E": euler, "I": expr.Sqrt.Of(expr.NewInt(-1))})
			}
			continue
		}
		first, last := j.rational(from), j.rational(to)
		if first == nil || last == nil || !first.IsInt() || !last.IsInt() || first.Cmp(last) > 0 {
			guard.Raise(fault.Invalid, "the range of %s must rise from one integer to another, as in 0..10", name)
		}
		at.columns = append(at.columns, column{name, first.Num(), last.Num()})
		length := new(big.Int).Sub(last.Num(), first.Num())
		if rows.Mul(rows, length.Add(length, big.NewInt(1))).Cmp(big.NewInt(mostRows)) > 0 {
			guard.Raise(fault.Limit, "a table has at most %d rows", mostRows)
		}
	}
	return at
}

// rational returns the value of a formula, or nil if that is not a rational function without symbols.
func (j *job) rational(text string) *big.Rat {
	f, err := algebra.Ring{}.WithLimits(j.Limits).ParseContext(j.ctx, text)
	if errors.Is(err, fault.Unsupported) {
		return nil
	}
	x, err := guard.Must(f, err).Eval(nil)
	if errors.Is(err, fault.Invalid) {
		return nil
	}
	return guard.Must(x, err)
}

// point returns the one that is asked for, or nil unless there is just one and it is rational.
func (at places) point() definite.Point {
	if len(at.constants)+len(at.columns) > 0 {
		return nil
	}
	return at.rationals
}

// points returns those of the rows of the table. The last column changes fastest.
func (at places) points() []definite.Point {
	points := []definite.Point{at.rationals}
	for _, c := range at.columns {
		var longer []definite.Point
		for _, point := range points {
			for n := c.first; n.Cmp(c.last) <= 0; n = new(big.Int).Add(n, big.NewInt(1)) {
				longer = append(longer, maps.Clone(point))
				longer[len(longer)-1][c.name] = new(big.Rat).SetInt(n)
			}
		}
		points = longer
	}
	return points
}

// An evaluation has the values of a formula that were asked for.
type evaluation struct {
	rows    []row
	columns []column // none unless it is a table
	decimal bool     // whether digits were asked for
}

// A row has a value, or else the reason why there is none.
type row struct {
	point definite.Point
	value definite.Value
	err   error
}

// An evaluable is a sum or a sequence.
type evaluable[T any] interface {
	With(context.Context, definite.Constants) (T, error)
	Eval(ctx context.Context, point definite.Point, digits int) (definite.Value, error)
}

func evaluate[T evaluable[T]](j *job, x T) evaluation {
	at := j.places()
	e := evaluation{columns: at.columns, decimal: j.Digits != nil}
	if len(j.At) == 0 && !e.decimal {
		return e
	} else if len(at.constants) > 0 {
		x = guard.Must(x.With(j.ctx, at.constants))
	}
	for _, point := range at.points() {
		value, err := x.Eval(j.ctx, point, j.Digits.or(defaultDigits))
		if len(at.columns) == 0 || !errors.Is(err, fault.Pole) && !errors.Is(err, fault.Diverges) {
			guard.Rethrow(err)
		}
		e.rows = append(e.rows, row{point, value, err})
	}
	return e
}

func (e evaluation) encodeValue(o *object) {
	if len(e.columns) == 0 {
		for _, r := range e.rows {
			e.encodeRow(o, r)
		}
		return
	}
	list(o, "table", e.rows, func(key string, r row) {
		o.nested(key, func() {
			o.nested("at", func() {
				for _, c := range e.columns {
					o.text(c.name, r.point[c.name].RatString())
				}
			})
			e.encodeRow(o, r)
		})
	})
}

func (e evaluation) encodeRow(o *object, r row) {
	if r.err != nil {
		o.text("code", string(fault.CodeOf(r.err)))
		o.text("message", r.err.Error())
		return
	}
	o.text("value", r.value.String())
	o.boolean("exact", r.value.Exact != nil)
	if e.decimal && r.value.Exact != nil {
		o.text("decimal", r.value.Decimal())
	}
	if len(r.value.Unchecked) > 0 {
		o.names("unchecked", r.value.Unchecked)
	}
}

// text puts the decimal first if digits were asked for, and then a fraction that fits on the line.
func (e evaluation) text(r row) string {
	const longest = 40
	exact, decimal := r.value.String(), r.value.Decimal()
	switch {
	case r.err != nil:
		return fmt.Sprintf("none (%v)", r.err)
	case !e.decimal:
		return exact
	case exact == decimal || len(exact) > longest:
		return decimal
	}
	return fmt.Sprintf("%s (exactly %s)", decimal, exact)
}

func (e evaluation) describeValue(p *page) {
	var fixed, unchecked []string
	for _, b := range p.job.At {
		if name := guard.Must(expr.Name(b.Name)); !slices.ContainsFunc(e.columns, func(c column) bool { return c.name == name }) {
			fixed = append(fixed, fmt.Sprintf("%s = %s", b.Name, strings.TrimSpace(string(b.Value))))
		}
	}
	switch {
	case len(e.rows) == 0:
	case len(e.columns) > 0:
		if len(fixed) > 0 {
			p.say("at %s:", strings.Join(fixed, ", "))
		}
		e.describeTable(p)
	case len(fixed) == 0:
		p.say("value: %s", e.text(e.rows[0]))
	default:
		p.say("at %s: %s", strings.Join(fixed, ", "), e.text(e.rows[0]))
	}
	for _, r := range e.rows {
		for _, condition := range r.value.Unchecked {
			if !slices.Contains(unchecked, condition) {
				unchecked = append(unchecked, condition)
				p.say("this assumes %s, which was not checked there", condition)
			}
		}
	}
}

func (e evaluation) describeTable(p *page) {
	line := func(cell func(column) string, value string) {
		var text strings.Builder
		for _, c := range e.columns {
			fmt.Fprintf(&text, "%*s  ", max(utf8.RuneCountInString(c.name), len(c.first.String()), len(c.last.String())), cell(c))
		}
		p.say("%s%s", text.String(), value)
	}
	line(func(c column) string { return c.name }, "value")
	for _, r := range e.rows {
		line(func(c column) string { return r.point[c.name].RatString() }, e.text(r))
	}
}
