package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/bench/internal/peer"
	"github.com/ratsum/ratsum/bench/internal/report"
)

func choosePeers(names []string) (chosen []peer.Peer, err error) {
	known := []string{"all", "none"}
	for _, p := range peer.All {
		known = append(known, p.Name)
		if slices.Contains(names, "all") || slices.Contains(names, p.Name) {
			chosen = append(chosen, p)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("the peer %q is not one of %s", name, strings.Join(known, ", "))
		}
	}
	return chosen, nil
}

// compare prints the table against those of the peers that are installed.
func (t timing) compare(ctx context.Context, peers []peer.Peer, contests []contest, out io.Writer, benchmarks report.Benchmarks) {
	var started []peer.Peer
	var missing []string
	for _, p := range peers {
		if p, ok := p.Start(ctx); ok {
			started = append(started, p)
		} else {
			missing = append(missing, p.Name)
		}
	}
	if len(missing) > 0 {
		fmt.Fprintf(out, "\nPeers that are not installed or do not work: %s.\n", strings.Join(missing, ", "))
	}
	if len(started) == 0 {
		return
	}
	fmt.Fprint(out, "\nAgainst peers, where > marks a time-out and a count marks unsolved problems:\n\n")
	table := report.NewPeers(out, started)
	for _, c := range contests {
		var results []peer.Result
		for _, p := range started {
			r := p.Run(ctx, c.summands, t.peerLimit)
			benchmarks.AddPeer(p, r, c.ours)
			results = append(results, r)
		}
		table.Add(c.ours, results)
	}
}
