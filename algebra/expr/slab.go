package expr

import "math/big"

// A slab hands out values from blocks, so that a tree of thousands of nodes
// costs a few allocations.
type slab[T any] struct {
	block    []T
	used     int // of block
	expected int // how many more are likely to be wanted
}

func (s *slab[T]) take(n int) []T {
	if len(s.block)-s.used < n {
		s.grow(n)
	}
	s.used += n
	return s.block[s.used-n : s.used : s.used]
}

func (s *slab[T]) grow(n int) {
	size := max(n, min(s.expected, 1024))
	s.block, s.used = make([]T, size), 0
	if s.expected -= size; s.expected <= 0 {
		s.expected = max(size/2, 4)
	}
}

func (s *slab[T]) next() *T {
	if s.used == len(s.block) {
		s.grow(1)
	}
	s.used++
	return &s.block[s.used-1]
}

// A literal is an Int with the storage of its value.
type literal struct {
	node  Int
	value big.Int
}

// slabs holds the storage of one tree.
type slabs struct {
	literals slab[literal]
	words    slab[big.Word]
	symbols  slab[Symbol]
	negs     slab[Neg]
	adds     slab[Add]
	muls     slab[Mul]
	pows     slab[Pow]
	operands slab[Expr]
}

// A census counts each byte of a text.
type census [256]int32

func (c *census) count(text string) {
	for i := range len(text) {
		c[text[i]]++
	}
}

func (c *census) between(first, last byte) (n int) {
	for _, count := range c[first : int(last)+1] {
		n += int(count)
	}
	return n
}

// expect guesses the size of the tree. It is close for polynomials written out.
func (s *slabs) expect(c *census) {
	letters, stars, carets := c.between('a', 'z'), int(c['*']), int(c['^'])
	terms := int(c['+']+c['-']+c['(']+c['/']) + 1
	s.symbols.expected = letters
	s.negs.expected = int(c['-'])
	s.adds.expected = int(c['(']) + 1
	s.pows.expected = carets
	s.muls.expected = min(stars, terms)
	s.operands.expected = terms + stars + s.muls.expected
	s.literals.expected = terms + min(carets, 4)
	s.words.expected = s.literals.expected + c.between('0', '9')/wordDigits
}
