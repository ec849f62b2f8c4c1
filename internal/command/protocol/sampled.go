package protocol

import (
	"errors"

	"github.com/ratsum/ratsum/algebra/fault"
)

// sampled is the outcome of a check at sample points, which is reported in its own words.
type sampled struct {
	verified  bool
	unchecked error // why it was not, if that was asked for
}

// sample runs such a check, if the settings ask for that.
func (j *job) sample(check func() error) (s sampled) {
	if !j.Verify {
		return s
	} else if s.unchecked = check(); !errors.Is(s.unchecked, fault.Unsupported) {
		j.verify(func() error { return s.unchecked })
		s.verified, j.verified = true, false
	}
	return s
}

func (s sampled) encodeCheck(o *object) {
	if s.verified || s.unchecked != nil {
		o.boolean("verified", s.verified)
	}
}

func (s sampled) describeCheck(p *page, what string) {
	if s.verified {
		p.say("verified against %s, at sample points", what)
	} else if s.unchecked != nil {
		p.say("not verified: %v", s.unchecked)
	}
}
