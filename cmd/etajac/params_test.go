package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/params"
)

func TestCheck(t *testing.T) {
	s := newSession(t)
	s.write("set.json", s.ok("params show as5-5e37").stdout)
	o := s.ok("params check set.json")
	s.contains(o.stdout, "Set: as5-5e37\n", "Strength: about 85 bits\n")
	s.contains(o.stderr, "warning")

	weak := s.read(s.testdata("params/even-cofactor.json"))
	s.write("weak.json", weak)
	o = s.run("params check weak.json")
	report, err := params.Check([]byte(weak))
	s.check(err)
	for _, c := range append(report.Sound, report.Strong...) {
		s.contains(o.stdout, fmt.Sprintf("%s  %s: %s\n", c.Result, c.Name, c.Claim))
	}
	if o.status != 1 || s.ok("params check --insecure weak.json").stdout != o.stdout {
		t.Errorf("a weak set: %+v", o)
	}

	s.write("unsound.json", strings.Replace(weak, `"lambda": "`, `"lambda": "1`, 1))
	if o = s.run("params check --insecure unsound.json"); o.status != 1 {
		t.Errorf("an unsound set: %+v", o)
	}
	s.contains(o.stdout, "FAIL  lambda", "Strength: none")
	s.refuses(1, "lambda", "keygen -t kex -o k --insecure --set unsound.json")
	s.write("cut.json", weak[:50])
	s.refuses(2, "malformed parameter file", "params check cut.json")
}

func TestSearchToSignature(t *testing.T) {
	for _, request := range []string{
		"artin-schreier --genus 2 --field 5^5", "artin-schreier --genus 3 --field 7^3",
		"cyclotomic --genus 2 --field 1009", "cyclotomic --genus 3 --field 113",
		"mestre --genus 2 --field 11^3", "mestre --genus 3 --field 101",
	} {
		t.Run(request, func(t *testing.T) {
			if !strings.HasSuffix(request, "1009") {
				testkit.SkipUnlessLong(t)
			}
			s := newSession(t)
			o := s.ok("params search --seed x --insecure --gp absent --out c.json --family " + request)
			s.contains(o.stderr, "expect about", "Wrote c.json")
			if o.stdout != "" || len(s.snapshot()) != 2 {
				t.Errorf("it printed %q and left %q", o.stdout, s.snapshot())
			}
			s.ok("params check --insecure c.json")
			s.exercise("c.json", "--insecure")
		})
	}
}

type writeFunc func([]byte) (int, error)

func (f writeFunc) Write(b []byte) (int, error) { return f(b) }

func TestSearchResumes(t *testing.T) {
	s := newSession(t)
	const search = "params search --family mestre --genus 2 --field 1009 --seed x --insecure --out "
	// The output's name is taken once the work has begun, so the search ends
	// with an error just short of its result.
	stderr := writeFunc(func(b []byte) (int, error) { s.write("a.json", "taken"); return len(b), nil })
	if status := s.app(stderr).run(strings.Fields(search+"a.json --jobs 1"), io.Discard); status != 2 || s.read("a.json") != "taken" {
		t.Fatalf("status %d, and a.json is %q", status, s.read("a.json"))
	}
	s.check(os.Remove("a.json"))
	s.contains(s.ok(search+"a.json").stderr, "Resuming from a.json.checkpoint at candidate")
	s.ok(search + "b.json --jobs 3")
	if s.read("a.json") != s.read("b.json") || len(s.snapshot()) != 4 {
		t.Errorf("after a resumed search and a whole one: %q", s.snapshot())
	}
}

func TestSearchRefusals(t *testing.T) {
	s := newSession(t)
	s.write("taken.json", "{}")
	s.write("odd.json.checkpoint", "my notes")
	for flags, message := range map[string]string{
		"--out taken.json":               "already exists",
		"--out none/c.json":              "cannot create it",
		"--out odd.json":                 "not a checkpoint",
		"--insecure=false":               "add --insecure",
		"--family artin-schreier":        "characteristic 5",
		"--family cyclotomic --field 13": "no tau",
		"--family edwards":               "edwards",
		"--genus 4":                      "2 or 3",
		"--field 25":                     "not an odd prime",
		"--field 2^255-19":               "reaches 2^130",
		"--field 11^0":                   "such as",
		"--field eleven":                 "such as",
		"--field 11^9999":                "limit",
		"--field 11^31 --gp ./absent":    "pari-gp",
		"--jobs -1":                      "--jobs",
	} {
		s.refuses(2, message, "params search --family mestre --genus 2 --field 101 --seed x --insecure --out c.json "+flags)
	}
}
