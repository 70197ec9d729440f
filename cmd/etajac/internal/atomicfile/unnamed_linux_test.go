package atomicfile

import (
	"errors"
	"path/filepath"
	"syscall"
	"testing"
)

// A limit on file size fails a write halfway, as a full disk does.
func TestFailedWriteLeavesNothing(t *testing.T) {
	var old syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old); err != nil {
		t.Fatal(err)
	}
	setLimit := func(limit syscall.Rlimit) {
		if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
			t.Fatal(err)
		}
	}
	setLimit(syscall.Rlimit{Cur: 1 << 20, Max: old.Max})
	defer setLimit(old)

	path, large := filepath.Join(t.TempDir(), "file"), make([]byte, 2<<20)
	for name, create := range creators() {
		if err := create(path, large, 0o600); !errors.Is(err, syscall.EFBIG) {
			t.Errorf("%s: got %v", name, err)
		}
		wantOnly(t, path, "")
	}
	if err := Create(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := Replace(path, large, 0o600); !errors.Is(err, syscall.EFBIG) {
		t.Errorf("Replace: got %v", err)
	}
	wantOnly(t, path, "old")
}
