package parallel

import (
	"context"
	"iter"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/fault"
)

func naturals(yield func(int) bool) {
	for i := 0; yield(i); {
		i++
	}
}

func below(n int) iter.Seq[int] {
	return func(yield func(int) bool) { naturals(func(i int) bool { return i < n && yield(i) }) }
}

func identity(_ context.Context, i int) (int, error) { return i, nil }

func TestOrderAndNumberOfJobs(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var mu sync.Mutex
		var running, most, next int
		count := func(step int) {
			mu.Lock()
			defer mu.Unlock()
			running += step
			most = max(most, running)
		}
		for got, err := range Map(t.Context(), 3, below(1000), func(_ context.Context, i int) (int, error) {
			count(1)
			defer count(-1)
			time.Sleep(time.Duration(1 + i*7919%100))
			return i, nil
		}) {
			require.NoError(t, err)
			require.Equal(t, next, got)
			next++
		}
		assert.Equal(t, 1000, next)
		assert.Equal(t, 3, most)
	})
}

func TestYieldsWhileTheInputWaits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		answered := make(chan int)
		dialogue := func(yield func(int) bool) {
			for i := 0; i < 5 && yield(i); i++ {
				assert.Equal(t, i, <-answered)
			}
		}
		for got, err := range Map(t.Context(), 2, dialogue, identity) {
			require.NoError(t, err)
			answered <- got
		}
	})
}

func TestLookaheadIsBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var calls atomic.Int64
		for _, err := range Map(t.Context(), 2, naturals, func(context.Context, int) (int64, error) { return calls.Add(1), nil }) {
			require.NoError(t, err)
			synctest.Wait()
			break
		}
		assert.EqualValues(t, 2*lookahead+1, calls.Load())
	})
}

func TestBreakCancelsAndWaits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var running atomic.Int64
		for _, err := range Map(t.Context(), 4, naturals, func(ctx context.Context, i int) (int, error) {
			running.Add(1)
			defer running.Add(-1)
			if i > 0 {
				<-ctx.Done()
				time.Sleep(time.Second)
			}
			return i, nil
		}) {
			require.NoError(t, err)
			synctest.Wait()
			assert.EqualValues(t, 4, running.Load())
			break
		}
		assert.Zero(t, running.Load())
	})
}

func TestCancellationIsTheLastResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var errs []error
	for _, err := range Map(ctx, 0, naturals, identity) {
		errs = append(errs, err)
		cancel()
	}
	require.Len(t, errs, 2)
	require.NoError(t, errs[0])
	require.ErrorIs(t, errs[1], fault.Timeout)
	require.ErrorIs(t, errs[1], context.Canceled)
}

func TestPanicsBecomeErrors(t *testing.T) {
	inputs := func(yield func(int) bool) {
		below(2)(yield)
		panic("no more")
	}
	var errs []error
	for _, err := range Map(t.Context(), 2, inputs, func(_ context.Context, i int) (int, error) { return 1 / i, nil }) {
		errs = append(errs, err)
	}
	require.Len(t, errs, 3)
	require.ErrorIs(t, errs[0], fault.Internal)
	require.NoError(t, errs[1])
	require.ErrorContains(t, errs[2], "no more")
}
