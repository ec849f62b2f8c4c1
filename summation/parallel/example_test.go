package parallel_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/summation/parallel"
)

// Results come in the order of the inputs, and one failure does not stop the rest.
func ExampleMap() {
	harmonic := func(_ context.Context, n int64) (*big.Rat, error) {
		if n < 0 {
			return nil, fmt.Errorf("H(%d) is undefined", n)
		}
		sum := new(big.Rat)
		for k := range n {
			sum.Add(sum, big.NewRat(1, k+1))
		}
		return sum, nil
	}
	inputs := slices.Values([]int64{20, -1, 3})
	for sum, err := range parallel.Map(context.Background(), 0, inputs, harmonic) {
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(sum)
	}
	// Output:
	// 55835135/15519504
	// H(-1) is undefined
	// 11/6
}
