package casecheck_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/ratsum/ratsum/internal/check/casecheck"
)

func TestExactCases(t *testing.T) {
	const (
		nested  = `{"op":"sum","expect":{"exact":true,"values":[[{"n":"2"},"11/8"]]}}`
		shallow = `{"op":"sum","expect":{"exact":true,"depth":1,"free_of":["n"],"values":[[{"n":"2"},"3"]]}}`
		generic = `{"op":"sum","expect":{"exact":true,"values":[[{"x":"1/2"},"1"]]}}`
		number  = `{"op":"sum","expect":{"exact":true,"number":"7"}}`
		reduce  = `{"op":"reduce","f":"harmonic_sum(1,k)","shift":["k"],"expect":{"exact":true,"summable":true}}`
	)
	for _, c := range [][3]string{
		{nested, `{"closed_form":"harmonic_sum(2,1,n)"}`, ""},
		{nested, `{"closed_form":"harmonic_sum(1,2,n)"}`, "the value at"},
		{nested, `{"closed_form":"sum(harmonic(k)/k^2,k,1,n)"}`, "a sum is left"},
		{nested, `{"closed_form":"11*product(k,k,1,n)/16"}`, "a product is left"},
		{shallow, `{"closed_form":"sum(k,k,1,n)"}`, ""},
		{shallow, `{"closed_form":"sum(n+1-k,k,1,n)"}`, "depend on n"},
		{generic, `{"closed_form":"2*x","parameters":["x"]}`, ""},
		{generic, `{"closed_form":"2*x","integers":["x"]}`, "no formula covers"},
		{number, `{"closed_form":"7","value":"7"}`, ""},
		{number, `{"closed_form":"4","value":"4"}`, "the value is 4"},
		{reduce, `{"summable":true,"remainder":"0","certificates":{"k":"k*harmonic(k)-k"}}`, ""},
		{reduce, `{"summable":true,"remainder":"0","certificates":{"k":"k*harmonic(k)"}}`, "does not match"},
		{reduce, `{"summable":true,"remainder":"0","certificates":{"k":"sum(harmonic(j),j,1,k-1)"}}`, "is a sum"},
	} {
		if err := casecheck.Check([]byte(c[0]), []byte(c[1])); c[2] == "" {
			assert.NoError(t, err, c[1])
		} else {
			assert.ErrorContains(t, err, c[2], c[1])
		}
	}
}
