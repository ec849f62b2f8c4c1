package protocol_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/check/casecheck"
	"github.com/ratsum/ratsum/internal/command/protocol"
)

// Each folder of testdata/formats has requests and the answers that a release gave to them.
// Today's answers must say the same, perhaps with other formulas.
func TestAnswersOfTheReleasesStand(t *testing.T) {
	folders, err := filepath.Glob("../../../testdata/formats/*")
	require.NoError(t, err)
	require.NotEmpty(t, folders)
	handle := protocol.Handler(protocol.Settings{})
	for _, folder := range folders {
		requests, answers := storedLines(t, folder, "requests.jsonl"), storedLines(t, folder, "answers.jsonl")
		require.Len(t, answers, len(requests))
		for i, request := range requests {
			old := decodeAs[storedAnswer](t, answers[i])
			t.Run(filepath.Base(folder)+"/"+strings.Trim(string(old.ID), `"`), func(t *testing.T) {
				line, _ := handle(t.Context(), request)
				t.Logf("request: %sstored: %stoday: %s", request, answers[i], line)
				today := decodeAs[storedAnswer](t, line)
				if require.Equal(t, old.Error.Code, today.Error.Code); old.Error.Code != "" {
					return
				}
				compareKeys(t, decodeAs[jsonObject](t, answers[i]), decodeAs[jsonObject](t, line), today.Closed)
				if old.Conditions == nil {
					// The stored certificates show that the request is still read as it was.
					require.NoError(t, casecheck.Check(request, answers[i]))
					require.NoError(t, casecheck.Check(request, line))
					return
				}
				compareSums(t, old, today)
				if keys := decodeAs[jsonObject](t, request); old.Closed && old.Value != "" && keys["define"] == nil && !fibonacci.MatchString(old.ClosedForm) {
					require.NoError(t, casecheck.Check(expecting(t, keys, old.Value), line))
				}
			})
		}
	}
}

type jsonObject map[string]json.RawMessage

type storedAnswer struct {
	ID         json.RawMessage
	Error      struct{ Code string }
	ClosedForm string `json:"closed_form"`
	Conditions []string
	Closed     bool
	Value      string
	Exact      json.RawMessage
}

func storedLines(t *testing.T, folder, name string) [][]byte {
	data, err := os.ReadFile(filepath.Join(folder, name))
	require.NoError(t, err)
	return slices.Collect(bytes.Lines(data))
}

func decodeAs[T jsonObject | storedAnswer | []string](t *testing.T, line []byte) (value T) {
	require.NoError(t, json.Unmarshal(line, &value))
	return value
}

// compareKeys wants each key again, with the same value if only one can be right, and otherwise with one of the same type.
func compareKeys(t *testing.T, old, today jsonObject, closed bool) {
	for key, value := range old {
		switch key {
		case "parameters":
			if today["integers"] == nil {
				assert.Equal(t, string(value), string(today[key]), key)
			} else { // a sum has those of its exponents too, which the releases took for integers without saying so
				assert.Subset(t, decodeAs[[]string](t, today[key]), decodeAs[[]string](t, value))
			}
		case "id", "generic", "summable", "exists", "telescoper", "equivalent", "offset", "basis", "period":
			assert.Equal(t, string(value), string(today[key]), key)
		case "other_cases", "gaps", "unchecked": // a better formula does without them
		default:
			if key != "recurrence" || !closed {
				require.Contains(t, today, key)
				if bytes.ContainsAny(value[:1], `"[{`) {
					assert.Equal(t, value[0], today[key][0], "the type of %s", key)
				}
			}
		}
	}
}

var (
	calledName = regexp.MustCompile(`\w+\(`)
	// The checker knows the values of no sequence.
	fibonacci = regexp.MustCompile(`\b(F|L|fibonacci|lucas)\(`)
	// Programs that evaluate the releases' answers know these.
	releasedFunctions = strings.Fields(`harmonic( psi( zeta( log( sqrt( exp( sin( cos( tan( cot( sinh( cosh( tanh( coth( atan( asin( atanh(
		polylog( abs( re( binomial( factorial( pochhammer( gamma( sum( product( rootsum( F( L(`)
)

func compareSums(t *testing.T, old, today storedAnswer) {
	if old.Closed {
		assert.True(t, today.Closed)
		assert.Subset(t, slices.Concat(releasedFunctions, calledName.FindAllString(old.ClosedForm, -1)), calledName.FindAllString(today.ClosedForm, -1))
	}
	switch {
	case string(old.Exact) == "true":
		assert.Equal(t, old.Value, today.Value)
	case old.Value != "":
		assert.InEpsilon(t, asFloat(t, old.Value), asFloat(t, today.Value), 1e-14)
	}
}

func asFloat(t *testing.T, text string) float64 {
	value, ok := new(big.Rat).SetString(text)
	require.True(t, ok, text)
	x, _ := value.Float64()
	return x
}

// expecting returns the request with the value that its printed formulas must have at its point.
func expecting(t *testing.T, request jsonObject, value string) []byte {
	var point []string
	if request["at"] != nil {
		for name, number := range decodeAs[jsonObject](t, request["at"]) {
			symbol, err := expr.Name(name)
			require.NoError(t, err)
			point = append(point, fmt.Sprintf("%q:%q", symbol, bytes.Trim(number, `"`)))
		}
	}
	request["expect"] = fmt.Appendf(nil, `{"leftover":true,"values":[[{%s},%q]]}`, strings.Join(point, ","), value)
	line, err := json.Marshal(request)
	require.NoError(t, err)
	return line
}
