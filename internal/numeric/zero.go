package numeric

import "strings"

// MayBeZero reports whether v is 0 or cannot be told from it.
func (v Value) MayBeZero() bool {
	if v.Exact != nil {
		return v.Exact.Sign() == 0
	}
	return v.decimal == "0" || strings.HasPrefix(v.decimal, "0 +/- ")
}
