package circlgroup_test

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/etajac/etajac/internal/testkit"
)

func TestOnlyAdaptersLinkCirclOrNoise(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil || !testkit.Long() || runtime.GOARCH == "386" {
		t.Skip("it runs the go command, and starting a process crashes under qemu-i386")
	}
	const circl, noise = "github.com/cloudflare/circl", "github.com/flynn/noise"
	// The adapters show that the search can find something.
	for pkg, want := range map[string]string{
		"group": "", "kex": "", "sign": "",
		"group/circlgroup": circl, "kex/circlkem": circl, "sign/circlsign": circl, "kex/noisedh": noise,
	} {
		deps, err := exec.Command("go", "list", "-deps", "github.com/etajac/etajac/"+pkg).CombinedOutput()
		if err != nil {
			t.Fatalf("go list: %v\n%s", err, deps)
		}
		for _, library := range []string{circl, noise} {
			if got := strings.Contains(string(deps), library); got != (library == want) {
				t.Errorf("%s links %s: %t", pkg, library, got)
			}
		}
	}
}
