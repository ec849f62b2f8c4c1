//go:build cgo

package flint

import "math/big"

// Reconstruct returns the fraction that is congruent to residue, and whose
// numerator and denominator are at most 2^bits in size, or [ErrInexact] if there
// is none. The modulus must have more than 2·bits + 2 bits, which makes it unique.
func Reconstruct(residue, modulus *big.Int, bits int) (*big.Rat, error) {
	if residue == nil || modulus == nil || modulus.Sign() <= 0 || bits < 0 || bits >= (modulus.BitLen()-1)/2 {
		return nil, ErrArgument
	}
	a, _ := Constant(1, new(big.Rat).SetInt(new(big.Int).Mod(residue, modulus)))
	m, _ := Constant(1, new(big.Rat).SetInt(modulus))
	fraction, err := callPoly(opReconstruct, a.words(), m.words(), bits)
	if err != nil {
		return nil, err
	}
	return fraction.Content(), nil
}
