package cfinite

import (
	"fmt"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/echelon"
	"github.com/ratsum/ratsum/internal/kernel/modular"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/linear"
)

// combine returns constants c with Σ c[i]·columns[i] = target, using the earliest
// columns that will do. An image modulo a prime picks a square system, whose
// solution is then confirmed. An unlucky image loses only this search.
func (m *field) combine(columns []ring.Frac, target ring.Frac) ([]ring.Frac, bool) {
	prime := m.Ring.Places(0)[0]
	all, place := append(slices.Clip(columns), target), map[string]int{}
	entries := make([]map[int]ring.Frac, len(all))
	for j, column := range all {
		entries[j] = map[int]ring.Frac{}
		for _, t := range column.Monomials(m.variables) {
			key := fmt.Sprint(t.Exponents)
			if _, ok := place[key]; !ok {
				place[key] = len(place)
			}
			entries[j][place[key]] = t.Coefficient
		}
	}
	images := make([][]modular.Elem, len(all))
	for j := range images {
		images[j] = make([]modular.Elem, len(place))
		for i, entry := range entries[j] {
			images[j][i] = prime.Sample(entry)
		}
	}
	_, weights := echelon.Modular(m.Ctx, prime.Field, images)
	if weights == nil {
		return nil, false
	}
	var used []int
	var chosen [][]modular.Elem
	for j := range columns {
		if weights[j] != 0 {
			used, chosen = append(used, j), append(chosen, images[j])
		}
	}
	solution := m.Ring.Zeros(len(columns))
	if len(used) > 0 {
		rows, _ := echelon.Modular(m.Ctx, prime.Field, chosen)
		a, b := make(linear.Matrix, len(rows)), m.Ring.Zeros(len(rows))
		for i, row := range rows {
			a[i] = m.Ring.Zeros(len(used))
			for j, column := range used {
				if entry, ok := entries[column][row]; ok {
					a[i][j] = entry
				}
			}
			if entry, ok := entries[len(columns)][row]; ok {
				b[i] = entry
			}
		}
		x, _ := a.Solve(m.Ctx, b)
		for j, c := range x {
			solution[used[j]] = c
		}
	}
	return solution, m.Ring.Dot(solution, columns).Equal(target)
}
