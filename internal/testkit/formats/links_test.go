package formats

import (
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"

	. "github.com/etajac/etajac/internal/testkit/keystest"
)

func skipUnlessProcessesStart(t *testing.T) {
	if testing.Short() || runtime.GOARCH == "386" {
		t.Skip("it starts a process, which fails under qemu")
	}
}

func TestPackagesLinkOnlyWhatTheyNeed(t *testing.T) {
	skipUnlessProcessesStart(t)
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("it runs the go command")
	}
	const circl, noise, age, mlkem = "cloudflare/circl", "flynn/noise", "filippo.io/age", "mlkem"
	links := map[string][]string{
		"group": nil, "kex": nil, "sign": nil, "params": nil, "cmd/etajac": nil,
		"group/circlgroup": {circl}, "kex/circlkem": {circl}, "sign/circlsign": {circl}, "kex/noisedh": {noise},
		"hybrid": {mlkem}, "hybrid/circlhybrid": {circl, mlkem}, "hybrid/agehybrid": {age, mlkem},
	}
	const module = "github.com/etajac/etajac/"
	args := []string{"list", "-f", "{{.ImportPath}} {{.Deps}}"}
	for pkg := range links {
		args = append(args, module+pkg)
	}
	for line := range strings.Lines(string(Must(exec.Command("go", args...).Output()))) {
		pkg, deps, _ := strings.Cut(strings.TrimPrefix(line, module), " ")
		for _, library := range []string{circl, noise, age, mlkem} {
			if got := strings.Contains(deps, library); got != slices.Contains(links[pkg], library) {
				t.Errorf("%s links %s: %t", pkg, library, got)
			}
		}
		delete(links, pkg)
	}
	if len(links) > 0 {
		t.Errorf("not listed: %v", links)
	}
}
