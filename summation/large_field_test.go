package summation_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Moving the poles onto one another brings in a resultant, whose norm is huge.
func TestARemainderFromALargeFieldIsNoWorseThanTheInput(t *testing.T) {
	k := newField("x=y,y=z,z=u,u=x+y+z+u", "")
	f := k.read("1/(x*y*z*u)")
	r := k.solve(t.Context(), t, f, k.read("1"))
	require.False(t, r.Summable)
	assert.Equal(t, f.String(), r.Remainder.String())
}
