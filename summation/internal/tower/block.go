package tower

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/linear"
)

// A Family is sequences that have one recurrence. All are combinations of shifts of
// the first, whatever the parameters are.
type Family struct{ Sequences []*Sequence }

// A Block is the variables S(Form), …, S(Form+d−1), for the first sequence of a family.
type Block struct {
	*Family
	tower *Tower
	Form  ring.Poly
	first int
	terms map[[2]*Sequence]map[int]ring.Frac // those written so far, by sequence, basis and offset
}

// A term is one of the variables of a block.
type term struct {
	*Block
	offset int
}

func (x term) Argument() ring.Poly             { return x.Form.Plus(x.offset) }
func (x term) At(argument ring.Poly) ring.Frac { return x.tower.Term(x.Sequence(), argument) }
func (x term) Square() (ring.Poly, bool)       { return ring.Poly{}, false }
func (x term) Expr() expr.Expr                 { return x.Sequence().Expr(x.Argument()) }

// Sequence returns the first sequence.
func (f *Family) Sequence() *Sequence { return f.Sequences[0] }

// Order returns that of the recurrence.
func (f *Family) Order() int { return f.Sequence().Order() }

// Variables returns the numbers of the block's variables.
func (b *Block) Variables() []int {
	variables := make([]int, b.Order())
	for j := range variables {
		variables[j] = b.first + j
	}
	return variables
}

// State returns the block's variables.
func (b *Block) State() ring.Dense {
	var state ring.Dense
	for _, v := range b.Variables() {
		state = append(state, b.tower.Ring.Var(v).Frac())
	}
	return state
}

// Term returns q(Form + offset) for a sequence of the family, if the variables stand for
// consecutive terms of the basis. Unless it is being printed, that is the first sequence.
func (b *Block) Term(q *Sequence, offset int, basis *Sequence) ring.Frac {
	pair := [2]*Sequence{q, basis}
	if b.terms[pair] == nil {
		b.terms[pair] = map[int]ring.Frac{}
	}
	if _, known := b.terms[pair][offset]; !known {
		b.terms[pair][offset] = b.combination(q, offset, basis)
	}
	return b.terms[pair][offset]
}

func (b *Block) combination(q *Sequence, offset int, basis *Sequence) ring.Frac {
	ctx, r := b.tower.Ctx, b.tower.Ring
	if q == basis {
		return r.Dot(q.weights(ctx, offset), b.State())
	}
	hankel, values := make(linear.Matrix, b.Order()), r.Zeros(b.Order())
	for i := range hankel {
		values[i] = q.Value(ctx, i+offset)
		for j := range b.Order() {
			hankel[i] = append(hankel[i], basis.Value(ctx, i+j))
		}
	}
	row, _ := hankel.Solve(ctx, values)
	return r.Dot(row, b.State())
}

// Shifted returns S(Form + offset) for the first sequence.
func (b *Block) Shifted(offset int) ring.Frac { return b.Term(b.Sequence(), offset, b.Sequence()) }

// Binet returns the block's variables in the powers of the eigenvalues, if those are two real numbers.
func (b *Block) Binet() (state ring.Dense, ok bool) {
	t, q := b.tower, b.Sequence()
	if q.Order() != 2 || t.Ring.IsAlgebraic() {
		return nil, false
	}
	discriminant, ok := q.Next[1].Pow(2).Add(q.Next[0].Mul(t.Number(4, 1))).Rat()
	if !ok || discriminant.Sign() <= 0 || !IsNumber(q.Next[1]) {
		return nil, false
	}
	state = t.Ring.Zeros(2)
	root := t.Sqrt(t.Ring.Rat(discriminant)).Frac()
	for _, gap := range []ring.Frac{root, root.Neg()} {
		eigenvalue := q.Next[1].Add(gap).Mul(t.Number(1, 2))
		weight := q.Value(t.Ctx, 1).Sub(q.Value(t.Ctx, 0).Mul(eigenvalue.Sub(gap))).Div(gap)
		for j := range state {
			state[j] = t.Fold(state[j].Add(weight.Mul(t.Power(eigenvalue, b.Form.Plus(j)))))
		}
	}
	return state, true
}

// Term returns q(argument).
func (t *Tower) Term(q *Sequence, argument ring.Poly) ring.Frac {
	family, q := t.family(q)
	form, offset := t.anchor(argument)
	if form.IsZero() || q.Order() == 0 {
		return q.Value(t.Ctx, offset)
	}
	i := slices.IndexFunc(t.Blocks, func(b *Block) bool { return b.Family == family && b.Form == form })
	if i < 0 {
		b := &Block{Family: family, tower: t, Form: form, terms: map[[2]*Sequence]map[int]ring.Frac{}}
		for j := range q.Order() {
			b.first = t.Adjoin(term{b, j}) - j
		}
		i, t.Blocks = len(t.Blocks), append(t.Blocks, b)
	}
	return t.Blocks[i].Term(q, offset, family.Sequence())
}

// family returns that of a sequence, and the tower's own copy of the sequence.
func (t *Tower) family(q *Sequence) (*Family, *Sequence) {
	for _, f := range t.families {
		if i := slices.IndexFunc(f.Sequences, func(own *Sequence) bool { return own.Name == q.Name }); i >= 0 {
			return f, f.Sequences[i]
		}
	}
	q = q.In(t.Ring)
	i := slices.IndexFunc(t.families, func(f *Family) bool {
		return slices.EqualFunc(f.Sequence().Next, q.Next, ring.Frac.Equal) && !f.Sequence().HasParameters()
	})
	if i < 0 {
		i, t.families = len(t.families), append(t.families, &Family{})
	}
	t.families[i].Sequences = append(t.families[i].Sequences, q)
	return t.families[i], q
}

// Divisors returns those of the angles, and of the definitions of the sequences in use.
func (t *Tower) Divisors() []ring.Poly {
	divisors := slices.Clone(t.divisors)
	for _, q := range t.sequences() {
		divisors = append(divisors, q.Divisors...)
	}
	for _, q := range t.recurrents {
		divisors = append(divisors, q.Divisors...)
	}
	return divisors
}

// TermAt returns a term of a sequence in use, for [interval.Point], or nil if there is none within reach.
func (t *Tower) TermAt(name string, n *big.Rat) expr.Expr {
	all := t.sequences()
	i := slices.IndexFunc(all, func(q *Sequence) bool { return q.Name == name })
	if i < 0 || n == nil || !n.IsInt() || n.Num().BitLen() > 24 {
		return nil
	}
	return all[i].Value(t.Ctx, int(n.Num().Int64())).Expr()
}

func (t *Tower) sequences() []*Sequence {
	var all []*Sequence
	for _, f := range t.families {
		all = append(all, f.Sequences...)
	}
	return all
}

// BlocksOf returns the blocks that occur in the pieces.
func (t *Tower) BlocksOf(f ...ring.Frac) []*Block {
	return slices.DeleteFunc(slices.Clone(t.Blocks), func(b *Block) bool { return !slices.ContainsFunc(b.Variables(), ring.Sum(f).Has) })
}
