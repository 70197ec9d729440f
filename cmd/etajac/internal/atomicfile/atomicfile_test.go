package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

type writer func(string, []byte, fs.FileMode) error

// creators are Create and the path that it takes outside Linux.
func creators() map[string]writer {
	return map[string]writer{"Create": Create, "createNamed": createNamed}
}

// wantOnly checks that path's folder holds nothing but path with the given
// content, or nothing at all for "".
func wantOnly(t *testing.T, path, content string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Dir(path))
	if err != nil || len(entries) != min(len(content), 1) {
		t.Fatalf("the folder holds %v, %v", entries, err)
	}
	if got, _ := os.ReadFile(path); string(got) != content {
		t.Fatalf("the file holds %q, want %q", got, content)
	}
}

func TestCreateNeverOverwrites(t *testing.T) {
	for name, create := range creators() {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			path := strings.Repeat("k", 250)
			var winners atomic.Int32
			var group sync.WaitGroup
			for range 4 {
				group.Go(func() {
					if create(path, []byte("first"), 0o600) == nil {
						winners.Add(1)
					}
				})
			}
			group.Wait()
			if err := create(path, []byte("second"), 0o644); !errors.Is(err, fs.ErrExist) || winners.Load() != 1 {
				t.Errorf("%d writers succeeded, and a later one got %v", winners.Load(), err)
			}
			wantOnly(t, path, "first")
			if info, err := os.Stat(path); err != nil || runtime.GOOS != "windows" && info.Mode() != 0o600 {
				t.Errorf("got %v, %v", info, err)
			}
		})
	}
}

func TestLinksAreNotFollowedOrReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink("target", path); err != nil {
		t.Skipf("cannot make a link: %v", err)
	}
	for _, write := range []writer{Create, createNamed, Replace} {
		if write(path, []byte("x"), 0o600) == nil {
			t.Error("wrote through or over a link")
		}
	}
	if entries, err := os.ReadDir(filepath.Dir(path)); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v, %v", entries, err)
	}
}

func TestReplace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	for _, content := range []string{"the first", "second"} {
		if err := Replace(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		wantOnly(t, path, content)
	}
}

func TestErrorsNameTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "file")
	for _, write := range []writer{Create, Replace} {
		if err := write(path, nil, 0o600); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) {
			t.Errorf("got %v", err)
		}
	}
}
