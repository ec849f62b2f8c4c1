package hypergeometric_test

import (
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/read"
)

// Package read imports this one, so the tests inside it cannot import that.
var _ = hypergeometric.SetReader(read.Hypergeometric)
