package expr

import "strings"

// SplitList splits a list of formulas at those of the separators that are outside brackets.
// It trims the space around each item, and keeps empty ones.
func SplitList(text, separators string) []string {
	var items []string
	depth, start := 0, 0
	for i, c := range text {
		switch {
		case strings.ContainsRune("([{", c):
			depth++
		case strings.ContainsRune(")]}", c):
			depth--
		case depth == 0 && strings.ContainsRune(separators, c):
			items, start = append(items, strings.TrimSpace(text[start:i])), i+len(string(c))
		}
	}
	return append(items, strings.TrimSpace(text[start:]))
}
