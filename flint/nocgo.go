//go:build !cgo

package flint

// The compiler's complaint about this name is the error message.
var _ = ratsum_needs_cgo__set_CGO_ENABLED_1_and_install_a_C_compiler_with_FLINT_and_GMP
