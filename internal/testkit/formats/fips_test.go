package formats

import (
	"crypto/fips140"
	"os"
	"os/exec"
	"strings"
	"testing"

	"filippo.io/age"

	"github.com/etajac/etajac/hybrid/agehybrid"
	. "github.com/etajac/etajac/internal/testkit/keystest"
)

// In FIPS 140-only mode every sample opens, and age says why it cannot work.
func TestFIPSOnlyMode(t *testing.T) {
	if !fips140.Enforced() {
		skipUnlessProcessesStart(t)
		child := exec.Command(Must(os.Executable()), "-test.v", "-test.run", "SamplesOpen|FIPSOnly")
		child.Env = append(os.Environ(), "GODEBUG=fips140=only")
		if os.Getenv("GODEBUG") == "fips140=only" {
			t.Fatal("the mode is not enforced")
		}
		out, err := child.CombinedOutput()
		if strings.Contains(string(out), "incompatible with the purego") {
			t.Skip("Go has no FIPS mode in this build")
		}
		if err != nil || strings.Count(string(out), "--- PASS") != 3 {
			t.Errorf("%v: %s", err, out)
		}
		return
	}
	identity := Must(agehybrid.GenerateIdentity())
	_, errWrap := identity.Recipient().Wrap(make([]byte, 16))
	_, errUnwrap := age.Decrypt(Must(os.Open("../../../testdata/hybrid/message.txt.age")), identity)
	for _, err := range []error{errWrap, errUnwrap} {
		if err == nil || !strings.Contains(err.Error(), "FIPS 140-only") {
			t.Errorf("got %v", err)
		}
	}
}
