package protocol

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/summation"
)

type dispersionSet struct {
	summation.Coset
	equivalent bool
}

func dispersion(j *job) result {
	if len(j.Shift) == 0 {
		guard.Raise(fault.Invalid, "dispersion needs a variable to shift")
	}
	j.declare(j.Shift)
	p, q := j.parsePolynomials()
	set, equivalent, err := summation.Dispersion(j.ctx, p, q, j.Shift...)
	guard.Rethrow(err)
	shifted := func(by []*big.Int) algebra.RatFunc {
		f := q.RatFunc()
		for i, v := range j.Shift {
			f = guard.Must(f.Shift(v, by[i]))
		}
		return f
	}
	if equivalent {
		j.verify(func() error {
			err := equal(p.RatFunc(), shifted(set.Offset))
			for _, row := range set.Basis {
				err = errors.Join(err, equal(q.RatFunc(), shifted(row)))
			}
			return err
		})
	}
	return dispersionSet{set, equivalent}
}

func (d dispersionSet) encode(o *object) {
	o.boolean("equivalent", d.equivalent)
	if d.equivalent {
		o.vector("offset", d.Offset)
		list(o, "basis", d.Basis, o.vector)
	}
}

func (d dispersionSet) describe(p *page) {
	defer p.generic()
	if !d.equivalent {
		p.say("not equivalent: no integer shift takes q to p")
		p.truth("equivalent", false)
		return
	}
	set := tuple(d.Offset)
	for _, row := range d.Basis {
		set += fmt.Sprintf(" + %sℤ", tuple(row))
	}
	p.say("equivalent: p is q with (%s) shifted by", strings.Join(p.job.ring.Variables(), ", "))
	p.say("%s", set)
	p.truth("equivalent", true)
	p.restate("offset", p.vector(d.Offset))
	rows := make([]string, len(d.Basis))
	for i, row := range d.Basis {
		rows[i] = p.vector(row)
	}
	p.restate("basis", p.list(rows))
}
