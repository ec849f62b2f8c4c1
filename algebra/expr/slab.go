package expr

// A slab hands out values from blocks, so that a tree of thousands of nodes
// costs a few allocations.
type slab[T any] struct {
	block []T
	used  int
}

// take returns n values. If it needs a new block, spare is how many more are
// likely to be wanted.
func (s *slab[T]) take(n, spare int) []T {
	if len(s.block)-s.used < n {
		s.block, s.used = make([]T, n+min(spare, 1024)), 0
	}
	s.used += n
	return s.block[s.used-n : s.used : s.used]
}

// put returns a pointer to a copy of value.
func (s *slab[T]) put(value T, spare int) *T {
	slot := &s.take(1, spare)[0]
	*slot = value
	return slot
}
