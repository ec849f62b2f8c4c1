package ratsum

// The link flags live here so that they are stated once. Package flint imports
// this package for them; a custom prefix goes into CGO_CFLAGS and CGO_LDFLAGS.

// #cgo LDFLAGS: -lflint -lgmp
// #cgo darwin,arm64 LDFLAGS: -L/opt/homebrew/lib
// #cgo darwin,amd64 LDFLAGS: -L/usr/local/lib
import "C"
