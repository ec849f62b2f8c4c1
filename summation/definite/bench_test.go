package definite

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func BenchmarkSum(b *testing.B) {
	var poles []string
	for i := range 300 {
		poles = append(poles, fmt.Sprintf("1/(%d*k+1)", i+1))
	}
	for _, c := range []struct{ name, f, over string }{
		{"telescoping", "1/(k*(k+3))", "k=1..n"},
		{"series", "1/(k*(k+1)*(2*k+1))", "k=1..inf"},
		{"power", "k^600", "k=1..n"},
		{"poles", strings.Join(poles, "+"), "k=1..n"},
		{"double", "1/(2*i+3*j)^2", "j=1..m i=1..n"},
		{"certificate", "1/((i*j+1)*(i*j+j+1))", "j=0..m i=0..n"},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				_, err := Sum(b.Context(), c.f, ranges(c.over)...)
				require.NoError(b, err)
			}
		})
	}
}
