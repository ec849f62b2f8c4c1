package workload_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/bench/internal/workload"
)

func TestDenominatorsAreTakenAsWritten(t *testing.T) {
	for line, degrees := range map[string][]int{
		`{"f":"(x^9+1)/(x^4-y^4)"}`:              {4},
		`{"f":"1/(2*x*(x^2+1)^5) - (x^3+y)^-2"}`: {1, 2, 3},
		`{"f":"1/(x*(x+1)+1/2)"}`:                {2},
		`{"f":"(1/x)/(1+1/(y^2+a))"}`:            {1, 2},
		`{"form":["1/(a+b+c+d)","1/(a*b+1)"]}`:   {1, 2},
		`{"f":"x^2/3"}`:                          nil,
		`{"f":"1/(x"}`:                           nil,
		`not JSON`:                               nil,
	} {
		w, err := workload.Read(strings.NewReader("\ufeff\r\n" + line + "\r\n"))
		require.NoError(t, err)
		require.Len(t, w.Lines, 1)
		var got []int
		for _, d := range w.Denominators() {
			assert.GreaterOrEqual(t, d.Vars(), 3)
			got = append(got, d.TotalDegree())
		}
		assert.Equal(t, degrees, got, line)
	}
}
