package expr

import (
	"slices"
	"strings"
)

// An application is a name with an argument, as in a(n+1), a[0] or a_n. It may yet be a product or a label.
type application struct {
	name, argument string
	isSubscript    bool
	side           int // counted over all equations; 0 unless the side is a left one
}

func (a application) hasSymbol() bool { return strings.ContainsFunc(a.argument, isLetterRune) }

func isLetterRune(r rune) bool { return r < 0x80 && isLetter(byte(r)) }

// applications returns those of a stretch, and notes the names that stand alone.
func (l *list) applications(s stretch, side int, alone map[string]bool) (found []application) {
	for pos := s.from; pos < s.to; pos++ {
		if l.text[pos] == '\\' {
			pos = l.skip(pos+1, isLetter) - 1
			continue
		} else if !isLetter(l.text[pos]) {
			continue
		}
		end := l.skip(pos, isNameByte)
		word := l.text[pos:end]
		next := l.skip(end, l.isBlank)
		head, tail, hasTail := strings.Cut(word, "_")
		switch opens := next < s.to && closer(l.text[next]) != 0; {
		case opens && (hasTail && tail == "" || l.text[next] != '{'):
			argument := strings.Join(strings.Fields(l.text[next+1:min(l.closing(next), s.to)]), "")
			found = append(found, application{strings.TrimSuffix(word, "_"), argument, hasTail && tail == "", side})
		case hasTail:
			found = append(found, application{head, tail, true, side})
			if isOneLetter(tail) {
				alone[tail] = true
			}
		case next < s.to && l.text[next] == '_' && next > end: // after a letter that was spelled out
			found = append(found, application{word, l.text[next+1 : min(max(l.closing(next+1), next+2), s.to)], true, side})
		default:
			alone[word] = true
		}
		pos = end - 1
	}
	return found
}

// sequencesOf returns the names that some lists define, and the symbol in their arguments. Such a name leads the
// left side of an equation, or else has several arguments with a symbol. It does not stand alone, as the n of n(n+1) does.
func sequencesOf(lists []*list, opts Options) (names []string, index string) {
	var all []application
	alone, side := map[string]bool{}, 0
	for _, l := range lists {
		if l.unknown != "" {
			names = append(names, l.unknown)
		}
		for _, x := range l.items {
			for i, s := range x.sides {
				left := 0
				if x.term == 0 && i < max(len(x.sides)-1, 1) && !slices.ContainsFunc(x.relations, func(r Relation) bool { return r != Equal }) {
					side++
					left = side
				}
				all = append(all, l.applications(s, left, alone)...)
			}
		}
	}
	for i, a := range all { // in print, na_n is a product
		if first, last := a.name[:len(a.name)-1], a.name[len(a.name)-1:]; a.isSubscript && alone[first] && isOneLetter(first) && !isGreek(a.name) {
			all[i].name = last
		}
	}
	isKnown := func(name string) bool {
		_, special := specials[name]
		_, isListed := rows[name]
		return special || isListed || isKnownFunction(name) || name == "H" || slices.Contains(spelled(opts.Functions), name)
	}
	// isRecurrent reports whether a name has several arguments, of which one has a symbol.
	isRecurrent := func(name string) bool {
		return slices.ContainsFunc(all, func(a application) bool {
			return a.name == name && a.hasSymbol() && slices.ContainsFunc(all, func(b application) bool { return b.name == name && b.argument != a.argument })
		})
	}
	hasCalls := slices.ContainsFunc(all, func(a application) bool { return !a.isSubscript })
	all = slices.DeleteFunc(all, func(a application) bool {
		return alone[a.name] && (a.side == 0 || !isRecurrent(a.name) || strings.Contains(a.argument, a.name)) || strings.Contains(a.argument, ",")
	})
	// The unknown leads an initial value. It leads the recurrence too, unless a function stands before it.
	led := map[int]bool{0: true}
	for _, isSure := range []bool{true, false} {
		for _, a := range all {
			isLabel := a.isSubscript && !a.hasSymbol() && hasCalls && !isRecurrent(a.name)
			isOwn := slices.Contains(names, a.name) || !isKnown(a.name) && isRecurrent(a.name) && !alone[a.name] ||
				!a.hasSymbol() && isRecurrent(a.name) && !slices.ContainsFunc(all, func(b application) bool { return b.side == a.side && b != a })
			if !led[a.side] && !isLabel && (isOwn || !isSure) {
				names, led[a.side] = append(names, a.name), true
			}
		}
	}
	for _, a := range all {
		if !isKnown(a.name) && !alone[a.name] && isRecurrent(a.name) {
			names = append(names, a.name)
		}
	}
	var distinct []string
	for _, name := range names {
		if !slices.Contains(distinct, name) {
			distinct = append(distinct, name)
		}
	}
	if i := slices.IndexFunc(all, func(a application) bool { return len(names) > 0 && a.name == names[0] && a.hasSymbol() }); i >= 0 {
		s := scanner{text: all[i].argument}
		for pos := 0; index == "" && pos < len(s.text); pos++ {
			if s.text[pos] == '\\' {
				pos = s.skip(pos+1, isLetter) - 1
			} else if isLetter(s.text[pos]) {
				end := s.skip(pos, isNameByte)
				if index = s.text[pos:end]; closer(s.at(end)) != 0 {
					index, pos = "", end
				}
			}
		}
	}
	return distinct, index
}
