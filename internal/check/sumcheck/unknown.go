package sumcheck

import (
	"fmt"
	"hash/fnv"
	"maps"
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
)

// withStandIns returns the sequences with a stand-in for each unknown function.
func withStandIns(sequences map[string]Sequence) map[string]Sequence {
	sequences = maps.Clone(sequences)
	for name, q := range sequences {
		q.HasStandIn = q.IsUnknown
		sequences[name] = q
	}
	return sequences
}

// standIn returns a positive fraction that follows no rule in the name or the arguments.
func standIn(name string, args []*big.Rat) expr.Expr {
	hash := fnv.New32a()
	_, _ = fmt.Fprint(hash, args, name, args) // a hash takes all that is written
	return expr.NewRat(big.NewRat(int64(1+hash.Sum32()%100_003), 1009))
}
