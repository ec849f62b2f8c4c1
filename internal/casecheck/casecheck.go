// Package casecheck checks answers of the batch protocol without the solver.
package casecheck

import (
	"encoding/json"
	"errors"
)

// Check returns an error unless answer is a right answer to request.
func Check(request, answer []byte) error {
	var q struct{ Expect struct{ Summable *bool } }
	var a struct {
		Summable bool
		Error    *struct{ Message string }
	}
	if err := errors.Join(json.Unmarshal(request, &q), json.Unmarshal(answer, &a)); err != nil {
		return err
	}
	if a.Error != nil {
		return errors.New(a.Error.Message)
	}
	if q.Expect.Summable != nil && *q.Expect.Summable != a.Summable {
		return errors.New("the verdict is wrong")
	}
	return nil
}
