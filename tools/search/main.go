// Command search runs again the rules that chose the two sets over 2^127 - 1.
// README.md states the rules. From this folder:
//
//	go run . mestre5-p127 [FIRST]
//	gp -q -s 500M mestre5-k127.gp < /dev/null | go run . mestre5-k127 [FIRST]
//
// It prints a verdict on each candidate, in order, and stops at the set. FIRST
// is the label of a candidate to resume at.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"
	"runtime"
	"slices"
	"sync"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/internal/count/pointcount"
)

func main() {
	log.SetFlags(0)
	p := new(big.Int).Lsh(big.NewInt(1), 127)
	if err := run(p.Sub(p, big.NewInt(1)), os.Args[1:], os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(p *big.Int, args []string, stdin io.Reader, stdout io.Writer) error {
	usage := errors.New("usage: search mestre5-p127|mestre5-k127 [FIRST]")
	if len(args) < 1 || len(args) > 2 {
		return usage
	}
	k, err := field.NewPrime(p)
	if err != nil {
		return err
	}
	var candidates []candidate
	var judge rule
	switch args[0] {
	case "mestre5-p127":
		candidates, judge = smallParameters(k), primeOrder
	case "mestre5-k127":
		if candidates, err = readCandidates(k, stdin); err != nil {
			return err
		}
		judge = sixteenTimesPrime
	default:
		return usage
	}
	if len(args) == 2 {
		first := slices.IndexFunc(candidates, func(c candidate) bool { return c.label == args[1] })
		if first < 0 {
			return fmt.Errorf("no candidate has the label %q", args[1])
		}
		candidates = candidates[first:]
	}
	jobs, err := memory.Budget().Fit(pointcount.SchoofMemory(p), runtime.GOMAXPROCS(0))
	if err != nil {
		return err
	}
	return firstToPass(candidates, judge, jobs, stdout)
}

// firstToPass judges several candidates at once, and prints the verdicts in order.
func firstToPass(candidates []candidate, judge rule, jobs int, stdout io.Writer) error {
	ctx, cancel := context.WithCancel(context.Background())
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()

	type outcome struct {
		verdict
		err error
	}
	queue, outcomes := make(chan int, len(candidates)), make([]chan outcome, len(candidates))
	for i := range candidates {
		outcomes[i] = make(chan outcome, 1)
		queue <- i
	}
	close(queue)
	for range jobs {
		workers.Go(func() {
			for i := range queue {
				if ctx.Err() == nil {
					v, err := judge(ctx, candidates[i])
					outcomes[i] <- outcome{v, err}
				}
			}
		})
	}
	for i, c := range candidates {
		o := <-outcomes[i]
		if o.err != nil {
			return fmt.Errorf("%s: %w", c.label, o.err)
		}
		if _, err := fmt.Fprintf(stdout, "%s: %s\n", c.label, o.text); err != nil || o.passed {
			return err
		}
	}
	return errors.New("no candidate passed")
}
